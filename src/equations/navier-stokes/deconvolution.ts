import { type Form, term, type Terms } from "../../correction/algebra/term.js";
import type { Blend } from "../../correction/algebra/trajectory.js";
import { InputError } from "../../errors.js";
import { sampleCells } from "../../fem/cell-coefficient.js";
import type { CellCoefficient, VectorFunction } from "../../fem/functions.js";
import { linearSolver } from "../../fem/linear-problem.js";
import { massMatrix, stiffnessMatrix } from "../../fem/matrices.js";
import { periodicLeaders } from "../../fem/topology.js";
import { multiply } from "../../linalg/csr.js";
import { subspaceWithout } from "../../linalg/subspace.js";
import { addScaled, combine, maxNorm } from "../../linalg/vector.js";
import { lazy, oncePer } from "../../memo.js";
import { differentialFilter } from "./filter.js";
import type { Flow } from "./flow.js";

export interface FilterOptions {
  /** δ */
  readonly filterWidth: CellCoefficient;
  /** The Stokes filter, which is the default, keeps the velocity free of divergence. The paper's is "helmholtz". */
  readonly filter?: "stokes" | "helmholtz";
  /** @internal Boundary values of a manufactured solution: w at a level, and the means of w and of w filtered. */
  readonly filtered?: { readonly atLevels: VectorFunction; readonly betweenLevels: readonly VectorFunction[] };
}

/** @internal The terms of a deconvolution model. Its unknown is the deconvolved velocity U, and w is U filtered. */
export interface Deconvolution {
  /** b(g, g, v), with g = w at order 0 and g = 2w − (w filtered) at order 1. */
  convection(u: Blend): Terms;
  /** −(p, ∇·v) − (∇·w, q) */
  pressure(u: Blend): Terms;
  /** w */
  filtered(U: Float64Array, time: number): Float64Array;
}

/** @internal A function that gives a flow's model for a time step. It factorises nothing until a term is applied. */
export function deconvolutions(options: FilterOptions, order: number): (flow: Flow, dt: number) => Deconvolution {
  const { filter = "stokes", filterWidth } = options;
  if (filter !== "stokes" && filter !== "helmholtz") {
    throw new InputError(`There is no filter "${String(filter)}". Choose "stokes" or "helmholtz".`);
  }
  const latest = oncePer<Flow, { widths?: number | Float64Array; model?: Deconvolution }>(() => ({}));
  return (flow, dt) => {
    const [known, widths] = [latest(flow), sampleCells(flow.mesh, filterWidth, dt, "filter width")];
    if (!known.model || known.widths !== widths) {
      const squares = new Float64Array(flow.mesh.cellCount).map(
        (_, i) => (typeof widths === "number" ? widths : widths[i]) ** 2,
      );
      [known.widths, known.model] = [widths, modelOf(flow, { ...options, filter }, squares, order)];
    }
    return known.model;
  };
}

function modelOf(
  flow: Flow,
  { filter: kind = "stokes", filtered }: FilterOptions,
  deltaSquared: Float64Array,
  order: number,
): Deconvolution {
  const filter = lazy(() => differentialFilter(flow, kind, deltaSquared));
  const { convection, pressure } = flow.forms;
  const blank = (): Float64Array => new Float64Array(flow.size);
  /** Without a time, these are the linear parts. */
  const once = (u: Float64Array, time?: number, onBoundary = filtered?.atLevels): Float64Array =>
    filter()(u, onBoundary && [time === undefined ? () => [0, 0] : onBoundary, time ?? 0]);
  const carried = (u: Float64Array, time?: number): Float64Array => {
    const [first, second] = filtered?.betweenLevels ?? [];
    if (order === 0) return once(u, time, first);
    const w = once(u, time, first).slice();
    return combine(blank(), [2, -1], [w, once(w, time, second)]);
  };

  // The filter's matrix is dense, so the assembled Jacobian takes it for the identity.
  const modelled: Form = {
    linear: false,
    add: (residual, weight, u, time) => convection.add(residual, weight, carried(u, time), time),
    addJacobian: (jacobian, weight, u, time) => convection.addJacobian?.(jacobian, weight, carried(u, time), time),
    addRemainder(y, weight, u, v, time) {
      const [g, d] = [carried(u, time).slice(), combine(blank(), [1, -1], [carried(v), v])];
      // Convection is quadratic, so its central difference is exact.
      const step = (maxNorm(g) || 1) / (maxNorm(d, 0, flow.spaces.firstPressure) || 1);
      for (const s of [step, -step]) convection.add(y, weight / (2 * s), combine(blank(), [1, s], [g, d]), time);
    },
  };

  const sharpen = lazy(() => sharpening(flow, deltaSquared));
  const addDivergence = (y: Float64Array, weight: number, u: Float64Array, time?: number): void => {
    const [ofU, ofW, first] = [blank(), blank(), flow.spaces.firstPressure];
    pressure.add(ofU, 1, u, 0);
    pressure.add(ofW, 1, once(u, time), 0);
    addScaled(y.subarray(first), weight, sharpen()(ofW.subarray(first)));
    addScaled(y.subarray(first), -weight, ofU.subarray(first));
  };
  /** What turns the constraint on U into one on w. */
  const divergence: Form = {
    linear: false,
    add: addDivergence,
    addRemainder: (y, weight, _u, v) => addDivergence(y, weight, v),
  };

  return {
    convection: (u) => term(modelled, u),
    pressure: (u) => [flow.pressure(u), kind === "helmholtz" ? term(divergence, u) : []],
    filtered: (U, time) => once(U, time).slice(),
  };
}

/**
 * Applies 1 − δ²Δ to a divergence. That changes no solution of ∇·w = 0, but brings the equation close to ∇·U = 0, which
 * is what the LU holds.
 */
function sharpening(
  { pressureSpace: space, periodicPairs }: Flow,
  deltaSquared: Float64Array,
): (r: Float64Array) => Float64Array {
  const free = subspaceWithout(space.nodeCount, [], periodicLeaders(space, periodicPairs));
  const [project, K] = [linearSolver(space, massMatrix(space), free), stiffnessMatrix(space, deltaSquared)];
  return (r) => {
    const result = new Float64Array(r.length);
    multiply(K, project(r, new Float64Array(r.length)), result);
    addScaled(result, 1, r);
    return result;
  };
}
