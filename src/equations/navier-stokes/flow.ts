import { requirePositive, requireWhole } from "../../arguments.js";
import type { Problem } from "../../correction/algebra/problem.js";
import { InputError } from "../../errors.js";
import type { VectorFunction } from "../../fem/functions.js";
import { type AppliedCondition, describePatch } from "../../fem/patches.js";
import type { Space } from "../../fem/space.js";
import { meshExtent } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type FlowBoundary, noSlip } from "./boundary.js";
import { discretise } from "./discretisation.js";
import { Enclosures } from "./enclosure.js";
import { type FlowOperators, flowOperators } from "./operators.js";
import { type FlowPatch, flowPatches } from "./patches.js";
import { type TaylorHood, taylorHood } from "./taylor-hood.js";

export interface FlowOptions {
  readonly mesh: Mesh;
  /** The kinematic viscosity ν. The density is 1. */
  readonly viscosity: number;
  /** The degree of the velocity: 2 (the default) to 4 for Taylor–Hood elements, or 1 for the MINI element. */
  readonly degree?: number;
  /** Conditions by boundary name or number. */
  readonly boundary?: Readonly<Record<string, FlowBoundary>>;
  /** The condition on the rest of the boundary, but for periodic pairs of the mesh: `noSlip` by default. */
  readonly otherwise?: FlowBoundary;
  /** The body force f. */
  readonly force?: VectorFunction;
  /** The velocity at t = 0, which is rest by default. In a steady problem it is the first guess. */
  readonly initial?: VectorFunction;
}

/** ∂u/∂t + u·∇u − νΔu + ∇p = f and ∇·u = 0, on Taylor–Hood elements. */
export interface Flow extends Problem, FlowOperators {
  readonly mesh: Mesh;
  readonly viscosity: number;
  readonly velocitySpace: Space;
  readonly pressureSpace: Space;
  readonly conditions: readonly AppliedCondition[];
  /** Whether some part of the domain has no open boundary. The pressure has zero mean there. */
  readonly enclosed: boolean;
  /** @internal */
  readonly patches: readonly FlowPatch[];
  /** @internal */
  readonly periodicPairs: Int32Array;
  /** @internal */
  readonly spaces: TaylorHood;
  /** @internal */
  readonly options: FlowOptions;
  /** @internal The same flow on spaces that hold these. */
  enriched(): Flow;
}

export function navierStokes(options: FlowOptions): Flow {
  requirePositive("viscosity", options.viscosity);
  requireWhole("degree of the velocity", options.degree ?? 2, 1, 4);
  return flowOf(options);
}

function flowOf(options: FlowOptions): Flow {
  const { mesh, viscosity, degree = 2, boundary = {}, otherwise = noSlip, force, initial } = options;
  if (mesh.isInterval) throw new InputError("A flow needs a mesh of triangles, not an interval.");
  const spaces = taylorHood(mesh, degree);
  const conditions = flowPatches(mesh, boundary, otherwise);
  const { patches } = conditions;
  const enclosures = new Enclosures(spaces, conditions);
  const operators = flowOperators(spaces, conditions, enclosures, viscosity, force);
  const { x, y } = meshExtent(mesh);
  return {
    ...operators,
    options,
    enriched: () => flowOf({ ...options, degree: Math.max(3, degree + 1) }),
    continuation: {
      viscosity,
      length: Math.min(x[1] - x[0], y[1] - y[0]),
      diffusion: (alpha, u) => operators.diffusion(alpha, u),
    },
    mesh,
    viscosity,
    size: spaces.size,
    velocitySpace: spaces.velocity,
    pressureSpace: spaces.pressure,
    conditions: patches.map(describePatch),
    enclosed: enclosures.pinned.length > 0,
    ...conditions,
    spaces,
    discretisation: discretise(spaces, conditions, enclosures, initial),
  };
}
