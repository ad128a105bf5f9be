import type { Step } from "../../../correction/algebra/step.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import type { Mesh } from "../../../mesh/mesh.js";
import type { Prelude } from "../../prelude.js";
import type { Context, Model } from "../equation.js";
import type { AutomaticMesh } from "./automatic-mesh.js";
import { fitMesh, type Peak, solvePilot } from "./pilot.js";
import type { FlowSpec } from "./schema.js";

/** What a flow's prelude works with. */
export interface Preliminaries {
  readonly spec: FlowSpec;
  readonly context: Context;
  readonly first: Model;
  /** The model on a mesh, and from a state of its flow in place of the initial value. */
  readonly pose: (mesh: Mesh, start?: Step<FiniteElementProblem>) => Model;
  readonly automatic?: AutomaticMesh;
  readonly peak: Peak;
}

export function flowPrelude({ context, first, pose, automatic, peak }: Preliminaries): Prelude {
  if (!automatic) return { model: first };
  const { model, state } = fitMesh(first, pose, automatic, peak, context.tolerance);
  const mesh = automatic.refined(model.mesh);
  if (mesh !== model.mesh) {
    const fine = pose(mesh);
    return { model: fine, answer: solvePilot(fine, 0, context.tolerance, state) };
  }
  return { model, answer: state };
}
