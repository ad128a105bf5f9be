import { nodalFields } from "../../../analysis/fields.js";
import type { Step } from "../../../correction/algebra/step.js";
import type { Flow } from "../../../equations/navier-stokes/flow.js";
import { lagrangeSpace, type Space } from "../../../fem/space.js";
import { transfer } from "../../../fem/transfer.js";
import type { VtuField } from "../../../formats/results/vtu.js";
import { oncePer } from "../../../memo.js";

/** The Lagrange space that holds the velocity. That of the MINI element is cubic. */
export const outputSpace: (flow: Flow) => Space = oncePer(({ velocitySpace: own, mesh }: Flow) =>
  own.degree === own.element.degree ? own : lagrangeSpace(mesh, own.element.degree),
);

export function flowFields(step: Step<Flow>, stage: number): VtuField[] {
  const own = step.problem.velocitySpace;
  const space = outputSpace(step.problem);
  const { velocity, pressure } = nodalFields(step, stage);
  return [
    { name: "velocity", components: 2, values: space === own ? velocity : transfer(own, velocity, space, 2) },
    { name: "pressure", components: 1, values: space === own ? pressure : transfer(own, pressure, space) },
  ];
}
