import type { Given } from "../../correction/algebra/term.js";
import { InputError } from "../../errors.js";
import { CellValues, zeroJet } from "../../fem/cell-values.js";
import {
  finiteScalar,
  finiteVector,
  type ScalarFunction,
  type Vector2,
  type VectorFunction,
} from "../../fem/functions.js";
import { type Rule, triangleRule } from "../../fem/quadrature.js";
import type { Space } from "../../fem/space.js";
import type { Flow } from "../navier-stokes/flow.js";

export interface TransportCoefficients {
  /** ε > 0 */
  readonly diffusivity: ScalarFunction | number;
  /** b: a constant, a function, or a flow on the same mesh that is solved together with the scalar. */
  readonly velocity?: VectorFunction | Vector2 | Flow;
  /** g */
  readonly absorption?: ScalarFunction | number;
}

export const isFlow = (velocity: TransportCoefficients["velocity"]): velocity is Flow =>
  typeof velocity === "object" && "mesh" in velocity;

/** @internal ε, b and g at the points of a rule, on one cell at a time. */
export class Coefficients {
  readonly rule: Rule;
  readonly epsilon: Float64Array;
  readonly bx: Float64Array;
  readonly by: Float64Array;
  readonly g: Float64Array;
  readonly diffusivity: ScalarFunction;
  private readonly absorption: ScalarFunction;
  private readonly velocity: VectorFunction | CellValues;

  constructor({ degree }: Space, options: TransportCoefficients, rule: Rule = triangleRule(2 * degree + 2)) {
    const { diffusivity, velocity = [0, 0], absorption = 0 } = options;
    this.rule = rule;
    [this.epsilon, this.bx, this.by, this.g] = [0, 1, 2, 3].map(() => new Float64Array(rule.weights.length));
    this.diffusivity = finiteScalar("diffusivity", diffusivity);
    this.absorption = finiteScalar("absorption", absorption);
    this.velocity = isFlow(velocity)
      ? new CellValues(velocity.velocitySpace, rule)
      : finiteVector("velocity", typeof velocity === "function" ? velocity : () => velocity);
  }

  /** `given` holds the flow's values, if there is a flow. */
  sample({ x, y, cell, pointCount }: CellValues, t: number, [flow]: Given): this {
    const { velocity } = this;
    const jet = zeroJet();
    if (velocity instanceof CellValues) velocity.setCell(cell);
    for (let q = 0; q < pointCount; q++) {
      this.epsilon[q] = this.diffusivity(x[q], y[q], t);
      if (!(this.epsilon[q] > 0)) {
        throw new InputError(
          `The diffusivity is ${this.epsilon[q]} at x = ${x[q]}, y = ${y[q]}, t = ${t}. It must be positive.`,
        );
      }
      this.g[q] = this.absorption(x[q], y[q], t);
      if (velocity instanceof CellValues) {
        this.bx[q] = velocity.evaluate(jet, q, flow, 0, 2).value;
        this.by[q] = velocity.evaluate(jet, q, flow, 1, 2).value;
      } else [this.bx[q], this.by[q]] = velocity(x[q], y[q], t);
    }
    return this;
  }
}
