import * as z from "zod/mini";
import type { AppliedCondition } from "../../fem/patches.js";
import { axisymmetric } from "../../mesh/axis.js";
import { boundaryEdges, findBoundary, partLabel } from "../../mesh/boundaries.js";
import type { Mesh } from "../../mesh/mesh.js";
import { describeSeams } from "../../mesh/seams.js";
import { nameBoundaries } from "../../mesh/select.js";
import { slitMesh } from "../../mesh/slit.js";
import { scalarFunction } from "../document/functions.js";
import { type Formula, formula } from "../document/schema.js";
import type { Scope } from "../document/scope.js";
import { AXISYMMETRIC, isAxisymmetric } from "./axisymmetry.js";

/** The keys that a boundary has under every equation. */
export const boundaryKeys = {
  where: z.optional(formula),
  periodic: z.optional(z.union([z.string(), z.int()], { error: "must be the name or the number of a boundary." })),
};

type BoundarySpecs = Readonly<Record<string, { readonly where?: Formula; readonly periodic?: string | number }>>;

export function periodicNames(specs: BoundarySpecs): [string, string][] {
  return Object.entries(specs).flatMap(([name, { periodic }]) =>
    periodic === undefined ? [] : [[name, String(periodic)]],
  );
}

/**
 * The mesh with the boundaries that the case places by position, and with its axis. Every boundary that the case names
 * is then in it. It is slit along those inside it that are walls.
 */
export function namedMesh(
  bare: Mesh,
  specs: BoundarySpecs,
  scope: Scope,
  isWall: (name: string, mesh: Mesh) => boolean = () => true,
): Mesh {
  const { document } = scope;
  let mesh = isAxisymmetric(scope) ? document.blame(AXISYMMETRIC, () => axisymmetric(bare)) : bare;
  if (bare === scope.variation.mesh) return mesh;
  for (const [name, { where }] of Object.entries(specs)) {
    if (!where) continue;
    const test = scalarFunction(scope, { components: [scope.expression(where, ["x", "y"])], key: where.key });
    mesh = document.blame(where.key, () => nameBoundaries(mesh, { [name]: (x, y) => test(x, y, 0) !== 0 }));
  }
  checkBoundaries(mesh, specs, scope);
  const edgesOf = (names: readonly string[]): number[] =>
    names.flatMap((name) => [...findBoundary(mesh, name).members]);
  const named = new Set(edgesOf([...Object.keys(specs), ...periodicNames(specs).map(([, partner]) => partner)]));
  const seams = describeSeams(
    mesh,
    boundaryEdges(mesh).filter((edge) => !named.has(edge)),
  );
  if (seams) scope.notes.add(seams);
  for (const { name } of openLines(mesh, named))
    scope.notes.add(`"${name}" runs through the inside of the mesh and has no entry in [boundary], so it stays open.`);
  const isInside = (name: string): boolean => edgesOf([name]).some((edge) => mesh.edgeCells[2 * edge + 1] >= 0);
  const walls = Object.keys(specs).filter(
    (name) => specs[name].periodic === undefined && isInside(name) && isWall(name, mesh),
  );
  return slitMesh(mesh, edgesOf(walls));
}

/** The tagged lines that have the domain on both sides, but for the edges with a condition. */
export function openLines(mesh: Mesh, withCondition: ReadonlySet<number>): AppliedCondition[] {
  return mesh.boundaries.flatMap((part) => {
    const { length } = part.members.filter((edge) => mesh.edgeCells[2 * edge + 1] >= 0 && !withCondition.has(edge));
    return length > 0 ? { name: partLabel(part), type: "open", edges: length, isDefault: true } : [];
  });
}

/** Refuses a name that is not in the mesh. */
export function checkBoundaries(mesh: Mesh, specs: BoundarySpecs, scope: Scope): void {
  const { document } = scope;
  const listed = new Set<number>();
  for (const [name, { periodic }] of Object.entries(specs)) {
    const { members } = document.blame(["boundary", name], () => findBoundary(mesh, name));
    if (periodic === undefined) for (const edge of members) listed.add(edge);
    else document.blame(["boundary", name, "periodic"], () => findBoundary(mesh, periodic));
  }
  if (mesh.periodic?.some(({ members }) => members.some((edge) => listed.has(edge)))) {
    scope.note(["boundary"], "the mesh pairs some of these edges as periodic; the conditions here replace that.");
  }
}

/** Refuses a boundary that has not exactly one of the keys that state a condition. `choices` has an example of each. */
export function soleKey(name: string, spec: object, choices: Readonly<Record<string, string>>, scope: Scope): void {
  const given = Object.keys(choices).filter((key) => key in spec);
  if (given.length === 1) return;
  const examples = Object.entries(choices).map(([key, example]) => `${key} = ${example}`);
  const fault = given.length > 1 ? `it has both ${given[0]} and ${given[1]}. Give only` : "give";
  throw scope.document.error(["boundary", name], `${fault} one of ${examples.join(", ")}.`);
}
