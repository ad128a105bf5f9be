import { expect, test, vi } from "vitest";
import { gridProblem } from "../../src/classical/core/grid-problem.js";
import { Newton } from "../../src/correction/nonlinear/newton.js";

/** Solves a·x = 1 for each a in turn, with an LU that is dear and holds only a share of a. */
function factorisationsFor(slopes, share) {
  const { discretisation, pattern } = gridProblem({ guess: new Float64Array(1), dependsOn: () => {} });
  let pivot;
  const lu = {
    pattern,
    precision: "double",
    renewalCost: 1000,
    factorisations: 0,
    factorise({ values }) {
      pivot = values[0];
      lu.factorisations++;
    },
    solve: (b, x) => x.set([b[0] / pivot]),
  };
  const newton = new Newton({ ...discretisation, factors: () => lu });
  for (const a of slopes) {
    const x = new Float64Array(1);
    const system = {
      coefficients: [],
      residual: (u, r) => r.set([a * u[0] - 1]),
      setJacobian: (_, values) => values.set([share * a]),
      addUnassembled: (_, v, y) => y.set([y[0] + (1 - share) * a * v[0]]),
      measure: (update) => [Math.abs(update[0]) / 1e-10],
      isNoise: () => false,
      floor: () => 0,
    };
    newton.solve(system, x);
    expect(x[0]).toBeCloseTo(1 / a, 9);
  }
  return newton.factorisations;
}

test("an old LU with which the chord iteration diverges is renewed at once", () => {
  expect(factorisationsFor([1, 1, 1, 3, 3, 3], 1)).toBe(2);
});

test("an LU is kept if the chord iteration diverges with a new one too", () => {
  expect(factorisationsFor(Array(20).fill(1), 1 / 3)).toBe(1);
});

test("a banded problem is solved without an elimination order", () => {
  const { discretisation } = gridProblem({ guess: new Float64Array(1), dependsOn: () => {} });
  const symbolic = vi.fn<() => unknown>(() => discretisation.symbolic());
  const x = new Float64Array(1);
  const system = {
    coefficients: [],
    residual: (u, r) => r.set([4 * u[0] - 1]),
    setJacobian: (_, values) => values.set([4]),
    measure: (update) => [Math.abs(update[0]) / 1e-10],
  };
  new Newton({ ...discretisation, symbolic }).solve(system, x);
  expect(x[0]).toBe(0.25);
  expect(symbolic).not.toHaveBeenCalled();
});
