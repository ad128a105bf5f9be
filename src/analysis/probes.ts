import type { Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { InputError } from "../errors.js";
import { CellValues, zeroJet } from "../fem/cell-values.js";
import type { Vector2 } from "../fem/functions.js";
import { locate } from "../fem/locate.js";
import type { Space } from "../fem/space.js";
import { stageOf } from "./fields.js";

export interface FlowSample {
  readonly velocity: [number, number];
  readonly pressure: number;
}

/** Locates a point, which may lie on the boundary, and returns a function that reads a step there. */
export function probe(flow: Flow, point: Vector2): (step: Step<Flow>, stage?: number) => FlowSample {
  const [velocity, pressure] = [flow.velocitySpace, flow.pressureSpace].map((space) => basisAt(space, point));
  const jet = zeroJet();
  return (step, stage) => {
    const { values } = stageOf(step, stage);
    return {
      velocity: [velocity.evaluate(jet, 0, values, 0, 2).value, velocity.evaluate(jet, 0, values, 1, 2).value],
      pressure: pressure.evaluate(jet, 0, values, flow.discretisation.firstMultiplier).value,
    };
  };
}

/** @internal A space's basis at one point. */
export function basisAt(space: Space, point: Vector2): CellValues {
  const location = locate(space.mesh, point);
  if (!location) {
    throw new InputError(
      `The point (${point.join(", ")}) is outside the mesh, or inside a body. Move it into the domain.`,
    );
  }
  const rule = { points: Float64Array.from(location.reference), weights: Float64Array.of(1) };
  return new CellValues(space, rule).setCell(location.cell);
}
