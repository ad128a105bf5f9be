// The cell sizes that a computed flow asks for.
import { selectStage } from "../analysis/fields.js";
import type { Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { CellMap } from "../fem/cell-map.js";
import { formNames, parseIntegrand } from "../fem/forms/language.js";
import { cellDiameters } from "../fem/forms/region.js";
import type { Point } from "../mesh/geometry/curve.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Source } from "../mesh/mesher/size-field.js";
import { bodiesIn, distanceTo } from "./bodies.js";
import { cellIntegrals } from "./residual.js";
import { sizeFactor } from "./wall-sizes.js";

const E = (name: string, value: number): number => Number(globalThis.process?.env?.[name] ?? value);
/** The error that a cell beside a body may have, as a fraction of the field's range. It grows with the distance. */
const ALLOWED_ERROR = E("AEPS", 5e-4);
const LENIENCY = E("AGAMMA", 0.6);
/** One solution cannot tell how much finer than this its cells should be. */
const MOST_REFINEMENT = 3;

function centroid(mesh: Mesh, cell: number): Point {
  const { x, y } = new CellMap(mesh).setCell(cell).at(1 / 3, 1 / 3);
  return [x, y];
}

/** The mean of an expression in a step's fields over each cell. */
function cellMeans(step: Step<Flow>, text: string): Float64Array {
  const { layout, names } = step.problem;
  const [areas, integrals] = ["1", text].map((integrand) =>
    cellIntegrals(layout, parseIntegrand(integrand, formNames(names), "integral"), selectStage(step).values),
  );
  return integrals.map((integral, cell) => integral / areas[cell]);
}

/**
 * For each cell, the distance from the nearest body in units of that body's length. It is 0 if there is no body. Flow
 * that runs back carries errors to the bodies, so it counts as a part of them.
 */
function remoteness(step: Step<Flow>): Float64Array {
  const { mesh } = step.problem;
  const bodies = bodiesIn(mesh);
  if (bodies.length === 0) return new Float64Array(mesh.cellCount);
  const points = Array.from({ length: mesh.cellCount }, (_, cell) => centroid(mesh, cell));
  const [u, v] = ["u[0]", "u[1]"].map((text) => cellMeans(step, text));
  const diameters = cellDiameters(mesh);
  const [U, V] = [u, v].map((part) => part.reduce((sum, value, cell) => sum + value * diameters[cell] ** 2, 0));
  const reversed = {
    points: points.filter((_, cell) => u[cell] * U + v[cell] * V < 0),
    length: Math.max(...bodies.map(({ length }) => length)),
  };
  return Float64Array.from(points, (point) =>
    Math.min(...[...bodies, reversed].map((obstacle) => distanceTo(obstacle, point) / obstacle.length)),
  );
}

export interface SolutionSizes {
  readonly requests: readonly Source[];
  /** How many cells the mesh lacks, as a fraction of those that it has. */
  readonly shortfall: number;
  /** Whether the limit on cells made the sizes larger than the error asks for. */
  readonly isLimited: boolean;
}

/**
 * Sizes at which each cell's error, which is O(hᵖ⁺¹), would be the allowed one. `errors` has those of the cells, for
 * each of some fields.
 */
export function solutionSizes(
  step: Step<Flow>,
  errors: readonly Float64Array[],
  limits: { readonly smallest: number; readonly cells: number },
): SolutionSizes {
  const {
    mesh,
    velocitySpace: { degree },
  } = step.problem;
  const distances = remoteness(step);
  const diameters = cellDiameters(mesh);
  const ratiosFor = (allowed: number): Float64Array =>
    distances.map((distance, cell) => {
      const excess = Math.max(...errors.map((error) => error[cell])) / (allowed * (1 + distance) ** LENIENCY);
      return Math.max(
        Math.min(1, limits.smallest / diameters[cell]),
        1 / MOST_REFINEMENT,
        Math.min(2, excess ** (-1 / (degree + 1))),
      );
    });
  const countOf = (ratios: Float64Array): number => ratios.reduce((sum, ratio) => sum + ratio ** -2, 0);
  let allowed = ALLOWED_ERROR;
  while (countOf(ratiosFor(allowed)) > limits.cells && allowed < 1) allowed *= 1.5;
  const ratios = ratiosFor(allowed);
  return {
    requests: Array.from(ratios, (ratio, cell): Source => [
      ...centroid(mesh, cell),
      ...centroid(mesh, cell),
      MEAN_OVER_LONGEST * ratio * diameters[cell],
    ]),
    shortfall: ratios.reduce((sum, ratio) => sum + Math.max(0, ratio ** -2 - 1), 0) / mesh.cellCount,
    isLimited: allowed > ALLOWED_ERROR,
  };
}

/** The mesher's size is a cell's mean side. */
const MEAN_OVER_LONGEST = 0.85;

/** At degree 3, so many cells span the wavelength of a vortex street, as far as so many wavelengths behind the body. */
const CELLS_PER_WAVE = E("AWAVE", 16);
const RESOLVED_WAVES = E("AREACH", 1);
/** The street is wider than the steady wake, by this many wavelengths on each side. */
const SPREAD = 0.12;

/** Sizes for the vortices that a steady wake will shed, where it has vorticity. */
export function sheddingSizes(step: Step<Flow>, speed: number, wavelength: number): Source[] {
  const { mesh, velocitySpace } = step.problem;
  const bodies = bodiesIn(mesh);
  const [squares, u, v] = ["curl(u)^2", "u[0]", "u[1]"].map((text) => cellMeans(step, text));
  return Array.from(squares).flatMap((square, cell): Source[] => {
    const [x, y] = centroid(mesh, cell);
    const waves = Math.min(...bodies.map((body) => distanceTo(body, [x, y]))) / wavelength;
    if ((Math.sqrt(square) * wavelength) / speed < 0.5 || waves > 20 * RESOLVED_WAVES) return [];
    const reach = (SPREAD * wavelength) / (Math.hypot(u[cell], v[cell]) || Infinity);
    const h =
      ((sizeFactor(velocitySpace.degree) * wavelength) / CELLS_PER_WAVE) *
      Math.max(1, bodies.length > 0 ? waves / RESOLVED_WAVES : 1);
    return [[x + reach * v[cell], y - reach * u[cell], x - reach * v[cell], y + reach * u[cell], h]];
  });
}
