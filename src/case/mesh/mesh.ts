import * as z from "zod/mini";
import { InputError } from "../../errors.js";
import { checkUnknowns, MAX_UNKNOWNS } from "../../fem/limits.js";
import type { Point } from "../../mesh/geometry/curve.js";
import { interval } from "../../mesh/interval.js";
import { checkCellCount } from "../../mesh/limits.js";
import type { Mesh } from "../../mesh/mesh.js";
import { rectangle } from "../../mesh/rectangle.js";
import { refineMesh } from "../../mesh/refine.js";
import { geometryKeys } from "./geometry-schema.js";
import { lookUp } from "../document/key.js";
import { whole, type Range } from "../document/ranges.js";
import { Formula, formula, oneOf, pair, table, text, type Pair } from "../document/schema.js";
import type { Scope } from "../document/scope.js";

/** Loads the files that a mesh is made from, by the paths that stand in the case. */
export interface MeshLoader {
  readonly mesh: (path: string) => Promise<{ readonly mesh: Mesh; readonly notes: readonly string[] }>;
  readonly outline: (path: string) => Promise<readonly Point[]>;
}

export const meshSchema = table({
  file: z.optional(text),
  shape: z.optional(oneOf(["rectangle", "interval"])),
  x: z.optional(pair),
  y: z.optional(pair),
  cells: z.optional(
    z.union([pair, formula], { error: "must be a list of two values, as in [16, 16], or one for an interval." }),
  ),
  ...geometryKeys,
  refine: z.optional(formula),
});

type MeshSpec = z.output<typeof meshSchema>;

/** The three kinds of mesh. The first of its keys chooses a kind. */
const KINDS = [
  { describes: "a file", keys: ["file"] },
  { describes: "a geometry", keys: Object.keys(geometryKeys) },
  { describes: "a grid", keys: ["shape", "x", "y", "cells"] },
];

/** One more refinement would take even a single triangle past the limit on cells. */
const MAX_REFINEMENTS = 11;

export function readRefinements({ refine }: MeshSpec, scope: Scope): number {
  return scope.optionalNumber(refine, whole(0, MAX_REFINEMENTS)) ?? 0;
}

/** The mesh of a case. A mesh that is generated from a geometry gets matching vertices on the `periodic` pairs. */
export async function readCaseMesh(
  spec: MeshSpec,
  scope: Scope,
  load: MeshLoader,
  periodic: readonly (readonly [string, string])[] = [],
  unknownsPerCell: number = 0,
): Promise<Mesh> {
  if (scope.variation.mesh) return scope.variation.mesh;
  checkKind(scope);
  const refinements = readRefinements(spec, scope);
  const checkSize = (coarseCells: number): void => {
    checkCellCount(coarseCells * 4 ** refinements);
    checkUnknowns(coarseCells * 4 ** refinements, unknownsPerCell);
  };
  const { domain, file } = spec;
  if (spec.shape === "interval") return readInterval(spec, refinements, scope, checkSize);
  let mesh: Mesh;
  if (domain) {
    // Only a geometry needs the mesher and its packages.
    const { readGeometry } = await import("./geometry.js");
    const maxCells = MAX_UNKNOWNS / unknownsPerCell;
    mesh = (await readGeometry(spec, scope, load.outline)).generate({ periodic, refinements, maxCells });
  } else {
    mesh = file === undefined ? gridMesh(spec, scope, checkSize) : await fileMesh(file, scope, load);
  }
  return scope.document.blame(refinements > 0 ? ["mesh", "refine"] : ["mesh"], () => {
    checkSize(mesh.cellCount);
    for (let i = 0; i < refinements; i++) mesh = refineMesh(mesh);
    return mesh;
  });
}

function checkKind({ document }: Scope): void {
  const isGiven = (name: string): boolean => lookUp(document.data, ["mesh", name]) !== undefined;
  const kind = KINDS.find(({ keys }) => isGiven(keys[0]));
  if (!kind) {
    const choices = 'file = "…", or domain = { shape = "…" } to be meshed, or shape = "rectangle" with x, y and cells';
    throw document.error(["mesh"], `give ${choices}.`);
  }
  for (const { describes, keys } of KINDS.filter((other) => other !== kind)) {
    const stray = keys.find(isGiven);
    if (!stray) continue;
    const fault = `this describes ${describes}, but mesh.${kind.keys[0]} is given too, for ${kind.describes}.`;
    throw document.error(["mesh", stray], `${fault} Keep one.`);
  }
}

async function fileMesh(path: string, scope: Scope, load: MeshLoader): Promise<Mesh> {
  const { mesh, notes } = await load.mesh(path).catch((error: unknown) => {
    throw error instanceof InputError ? scope.document.error(["mesh", "file"], error.message) : error;
  });
  for (const note of notes) scope.notes.add(note);
  return mesh;
}

function gridMesh(spec: MeshSpec, scope: Scope, checkSize: (cells: number) => void): Mesh {
  const { document } = scope;
  if (!spec.cells || spec.cells instanceof Formula) {
    throw document.error(
      ["mesh", "cells"],
      `${spec.cells ? "must be a list" : "missing"}. Give the divisions in x and y, as in [16, 16].`,
    );
  }
  const numbers = ([a, b]: Pair, range?: Range): [number, number] => [scope.number(a, range), scope.number(b, range)];
  const options = { x: spec.x && numbers(spec.x), y: spec.y && numbers(spec.y), cells: numbers(spec.cells, whole(1)) };
  return document.blame(["mesh"], () => {
    checkSize(2 * options.cells[0] * options.cells[1]);
    return rectangle(options);
  });
}

function readInterval(
  { x, y, cells }: MeshSpec,
  refinements: number,
  scope: Scope,
  checkSize: (cells: number) => void,
): Mesh {
  const { document } = scope;
  if (document.data.equation !== "reaction-diffusion") {
    throw document.error(["mesh", "shape"], 'an interval serves "reaction-diffusion" only. Use a rectangle.');
  }
  if (y) throw document.error(["mesh", "y"], "an interval has only x. Remove this.");
  if (!(cells instanceof Formula))
    throw document.error(["mesh", "cells"], "give one number for an interval, as in 100.");
  const count = scope.number(cells, whole(1)) * 2 ** refinements;
  return document.blame(["mesh"], () => {
    checkSize((2 * count) / 4 ** refinements);
    return interval({ x: x && [scope.number(x[0]), scope.number(x[1])], cells: count });
  });
}
