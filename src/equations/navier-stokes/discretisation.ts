import type { Discretisation } from "../../correction/algebra/problem.js";
import { finiteVector, type ScalarFunction, type VectorFunction } from "../../fem/functions.js";
import { cellTreeOf } from "../../fem/ordering.js";
import { dissect } from "../../linalg/dissection.js";
import { factoriseSymbolically } from "../../linalg/symbolic.js";
import { lazy } from "../../memo.js";
import { constrain } from "./constraints.js";
import type { Enclosures } from "./enclosure.js";
import type { FlowPatches } from "./patches.js";
import { cellValuesOf, type TaylorHood } from "./taylor-hood.js";

export function discretise(
  spaces: TaylorHood,
  boundary: FlowPatches,
  enclosures: Enclosures,
  initial?: VectorFunction,
): Discretisation {
  const { velocity, firstPressure } = spaces;
  const constraints = constrain(spaces, boundary, enclosures.pinned);
  const { free, constrained } = constraints;

  function impose(x: Float64Array, time: number): void {
    constraints.impose(x, time);
    enclosures.checkFlux(x, time);
  }

  return {
    firstMultiplier: firstPressure,
    free,
    constrained,
    symbolic: lazy(() =>
      factoriseSymbolically(
        spaces.pattern(),
        dissect(cellTreeOf(velocity.mesh), cellValuesOf(spaces), free, firstPressure),
      ),
    ),
    initial: () => initial && interpolateFlow(spaces, 0, finiteVector("initial velocity", initial)),
    impose,
    gauge: (x) => enclosures.removeMean(x.subarray(firstPressure)),
    // The pressure is kinematic, so it compares with the square of a speed. Either may vanish while the other does not.
    magnitudes: (speed, pressure) => [Math.max(speed, Math.sqrt(pressure)), Math.max(pressure, speed * speed)],
  };
}

export function interpolateFlow(spaces: TaylorHood, t: number, u?: VectorFunction, p?: ScalarFunction): Float64Array {
  const { velocity, pressure, firstPressure, size } = spaces;
  const x = new Float64Array(size);
  for (let k = 0; u && k < firstPressure; k += 2) x.set(u(velocity.points[k], velocity.points[k + 1], t), k);
  for (let i = 0; p && i < pressure.nodeCount; i++)
    x[firstPressure + i] = p(pressure.points[2 * i], pressure.points[2 * i + 1], t);
  return x;
}
