import type { Solution, Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { InputError } from "../errors.js";
import { EdgeValues, zeroJet } from "../fem/cell-values.js";
import { nodesOn } from "../fem/space.js";
import { findBoundary, partLabel } from "../mesh/boundaries.js";
import type { MeshPart } from "../mesh/mesh.js";
import { oncePer } from "../memo.js";
import { stageOf } from "./fields.js";

/** The force of the fluid on a body, per unit depth. */
export interface Force {
  readonly x: number;
  readonly y: number;
}

export type ForceMethod = "residual" | "surface";

export interface ForceOptions {
  /** From the momentum residual (the default, and far more accurate), or from the stress on the surface. */
  readonly method?: ForceMethod;
  /** 0 is the predictor; the default is the last stage. */
  readonly stage?: number;
}

type Gauge = (solution: Solution) => Force;

/** The momentum residual, correction terms included, tested with eₓ or e_y on the body's nodes and zero elsewhere. */
function residualGauge({ velocitySpace, discretisation, patches }: Flow, part: MeshPart): Gauge {
  const held = new Set(patches.flatMap(({ velocity, type, edges }) => (velocity || type === "slip" ? [...edges] : [])));
  if (!part.members.every((edge) => held.has(edge))) {
    throw new InputError(
      `The velocity is not prescribed on all of "${partLabel(part)}", so the residual gives no force there. ` +
        'Choose a wall or a body, or the method "surface".',
    );
  }
  const placeOf = new Map(Array.from(discretisation.constrained, (index, place) => [index, place]));
  const places = nodesOn(velocitySpace, part.members).map((node) => placeOf.get(2 * node) ?? -1);
  return ({ reaction }) => ({
    x: places.reduce((sum, place) => sum - reaction[place], 0),
    y: places.reduce((sum, place) => sum - reaction[place + 1], 0),
  });
}

/** ∮ (p n − ν(∇u + ∇uᵀ) n) ds, with n pointing out of the fluid. */
function surfaceGauge({ mesh, velocitySpace, pressureSpace, viscosity: nu }: Flow, part: MeshPart): Gauge {
  if (part.members.some((edge) => mesh.edgeCells[2 * edge + 1] >= 0)) {
    throw new InputError(
      `"${partLabel(part)}" has fluid on both sides, so it has no outward normal. Use the method "residual".`,
    );
  }
  const pointCount = velocitySpace.element.degree + 1;
  const [onVelocity, onPressure] = [velocitySpace, pressureSpace].map((space) => new EdgeValues(space, pointCount));
  const [u, v, p] = [zeroJet(), zeroJet(), zeroJet()];
  return ({ values }) => {
    const force = { x: 0, y: 0 };
    for (const edge of part.members) {
      const [velocity, pressure] = [onVelocity.setEdge(edge), onPressure.setEdge(edge)];
      for (let q = 0; q < pointCount; q++) {
        const [nx, ny] = onVelocity.normal.subarray(2 * q);
        velocity.evaluate(u, q, values, 0, 2);
        velocity.evaluate(v, q, values, 1, 2);
        pressure.evaluate(p, q, values, 2 * velocitySpace.nodeCount);
        // With ∇·u = 0, (∇u)ᵀn needs only derivatives along the wall, which vanish exactly where it is at rest.
        force.x += p.value * nx - nu * (u.dx * nx + u.dy * ny + v.dx * ny - v.dy * nx);
        force.y += p.value * ny - nu * (v.dx * nx + v.dy * ny + u.dy * nx - u.dx * ny);
      }
    }
    return force;
  };
}

const gauges = {
  residual: oncePer((flow: Flow) => oncePer((part: MeshPart) => residualGauge(flow, part))),
  surface: oncePer((flow: Flow) => oncePer((part: MeshPart) => surfaceGauge(flow, part))),
};

function gaugeFor(flow: Flow, boundary: string | number, method: ForceMethod = "residual"): Gauge {
  if (!Object.hasOwn(gauges, method)) {
    throw new InputError(`There is no force method "${method}". Choose "residual" or "surface".`);
  }
  return gauges[method](flow)(findBoundary(flow.mesh, boundary));
}

/** Refuses what `forceOn` would refuse, without a solution. */
export function checkForce(flow: Flow, boundary: string | number, method?: ForceMethod): void {
  gaugeFor(flow, boundary, method);
}

/** The force of the fluid on a boundary, given by name or number, at the step's time. */
export function forceOn(step: Step<Flow>, boundary: string | number, options: ForceOptions = {}): Force {
  return gaugeFor(step.problem, boundary, options.method)(stageOf(step, options.stage));
}
