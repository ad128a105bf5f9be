import type { Operator, Scheme } from "../../../correction/algebra/scheme.js";
import { times } from "../../../correction/algebra/term.js";
import type { ViscosityOptions } from "../../schemes/dc.js";
import { midpointStep } from "../../schemes/galerkin.js";
import type { Transport } from "../transport.js";

/** The paper's fourth-order residual: the midpoint rule's, plus k²u‴/12 − k²f″/8. */
const byDerivatives: Operator<Transport> = (problem, u) => {
  const k = u.next.dt;
  // A window that is off centre needs one more level.
  const last = u.level === 1 || u.isLast ? 2 : 1;
  return [
    midpointStep(problem, u),
    times(k ** 2 / 12, problem.mass(u.derivative(-1 / 2, -2, last, 3))),
    times(-(k ** 2) / 8, problem.load(u.derivative(-1 / 2, -2, 1, 2))),
  ];
};

/** The residual of the cubic through four levels, which holds for coefficients that change in time too. */
const byCubic: Operator<Transport> = (problem, u) => [
  problem.mass(u.derivative(-1 / 2, -2, 1)),
  problem.spatial(u.value(-1 / 2, -2, 1)),
];

/**
 * Labovsky (2009), "A defect correction method for the evolutionary convection–diffusion problem with increased time
 * accuracy": Crank–Nicolson with diffusivity ε + α, corrected once. The errors are O(α + k²) and O(α² + αk² + k⁴).
 */
export function cnDc({ artificialViscosity: alpha }: ViscosityOptions): Scheme<Transport> {
  return {
    name: "cn-dc",
    corrections: 1,
    low: (problem, u) => [midpointStep(problem, u), problem.diffusion(alpha, u.value(-1 / 2, -1, 0))],
    high: (problem, u) => (problem.isConstant ? byDerivatives : byCubic)(problem, u),
    centre: -1 / 2,
    predictorCentre: -1 / 2,
    order: 4,
    fewestSteps: 4,
  };
}
