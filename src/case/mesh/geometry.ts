import { InputError } from "../../errors.js";
import type { Point } from "../../mesh/geometry/curve.js";
import { upperHalf } from "../../mesh/geometry/half.js";
import type { Shape } from "../../mesh/geometry/shape.js";
import type { Mesh } from "../../mesh/mesh.js";
import { generateMesh, type MeshOptions } from "../../mesh/mesher/generate.js";
import { MeshingError } from "../../mesh/mesher/refusals.js";
import { Program } from "../../expression/program.js";
import { isAxisymmetric } from "./axisymmetry.js";
import type { GeometrySpec, ShapeSpec } from "./geometry-schema.js";
import { readCaseShape } from "./geometry-shape.js";
import { readLayers } from "./layers.js";
import type { Key } from "../document/key.js";
import { finite, positive } from "../document/ranges.js";
import type { Formula } from "../document/schema.js";
import type { Scope } from "../document/scope.js";

export interface Geometry {
  readonly options: Partial<MeshOptions>;
  /** Meshes it, with further options or others. The mesher's errors are reported under the key that caused them. */
  generate(further: Partial<MeshOptions>): Mesh;
}

export async function readGeometry(
  spec: GeometrySpec,
  scope: Scope,
  loadOutline: (path: string) => Promise<readonly Point[]>,
): Promise<Geometry> {
  const { document } = scope;
  const shapeAt = async (key: Key, shape: ShapeSpec): Promise<Shape> => {
    const refuse = (error: unknown): never => {
      throw error instanceof InputError ? document.error([...key, "file"], error.message) : error;
    };
    const loaded = shape.file === undefined ? undefined : await loadOutline(shape.file).catch(refuse);
    return readCaseShape(shape, key, scope, loaded);
  };

  const domain = spec.domain && (await shapeAt(["mesh", "domain"], spec.domain));
  const holes: Shape[] = [];
  for (const [name, hole] of Object.entries(spec.holes)) {
    holes.push(await shapeAt(["mesh", "holes", name], { ...hole, name }));
  }
  const zones: { shape: Shape; size: number }[] = [];
  for (const [name, zone] of Object.entries(spec.zones)) {
    zones.push({ shape: await shapeAt(["mesh", "zones", name], zone), size: scope.number(zone.size, positive) });
  }
  const boundarySizes = Object.fromEntries(
    Object.entries(spec.boundary_sizes).map(([name, size]) => [name, scope.number(size, positive)]),
  );
  const size = spec.size && readMeshSize(spec.size, scope);
  const growth = scope.optionalNumber(spec.growth, finite);
  const layers = readLayers(spec.layers, scope);

  const options = { domain, holes, zones, boundarySizes, size, growth, layers };
  return { options, generate: (further) => generateBlaming({ ...options, ...further } as MeshOptions, spec, scope) };
}

function generateBlaming(options: MeshOptions, spec: GeometrySpec, scope: Scope): Mesh {
  const { document } = scope;
  const { periodic = [], holes = [] } = options;
  let named = Object.entries(spec.holes);
  try {
    if (!isAxisymmetric(scope)) return generateMesh(options);
    const { domain, kept } = upperHalf(options.domain, holes);
    named = named.filter((_, i) => kept.includes(i));
    return generateMesh({ ...options, domain, holes: kept.map((i) => holes[i]) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [option, which] = error instanceof MeshingError ? error.option : [];
    if (option === "periodic")
      throw document.error(["boundary", periodic[Number(which)][0], "periodic"], error.message);
    if (option === "boundarySizes") throw document.error(["mesh", "boundary_sizes", String(which)], error.message);
    if (option === "layers") throw document.error(["mesh", "layers", String(which)], error.message);
    const [hole, holeSpec] = option === "holes" ? named[Number(which)] : [];
    const file = (option === "domain" ? spec.domain : holeSpec)?.file;
    const key = ["mesh", option, hole].flatMap((part) => (part === undefined ? [] : String(part)));
    throw document.error(key, file === undefined ? error.message : `${file}: ${error.message}`);
  }
}

/** The mesher itself rejects an invalid size, and reports the position. */
function readMeshSize(formula: Formula, scope: Scope): MeshOptions["size"] {
  const expression = scope.expression(formula, ["x", "y"]);
  if (expression.kind === "constant") return scope.number(formula, positive);
  const program = new Program([expression], ["x", "y"]);
  return (x, y) => {
    program.inputs[0] = x;
    program.inputs[1] = y;
    return program.run() ? program.outputs[0] : NaN;
  };
}
