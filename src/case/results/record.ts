import { selectStage } from "../../analysis/fields.js";
import { SolverError } from "../../errors.js";
import type { Space } from "../../fem/space.js";
import type { Checkpoint } from "../../formats/results/checkpoint.js";
import type { VtuField } from "../../formats/results/vtu.js";
import { type Placement, turnAll } from "../../mesh/placement.js";
import type { Solved } from "../states.js";
import { viscosityFields } from "./stabilisation.js";

/** What is written after a step or, in an adaptive run, after a mesh. The number of the mesh then serves as its time. */
export interface StepRecord {
  readonly index: number;
  readonly time: number;
  readonly values: readonly number[];
  /** The nodes of the fields. */
  readonly space: Space;
  /** If the bodies move: where those nodes lie in the frame at rest, to which the fields' vectors belong. */
  readonly placement?: Placement;
  /** In a time-dependent run: the data for a checkpoint, valid until the next record is requested. */
  readonly state?: () => Pick<Checkpoint, "schedule" | "problems" | "average" | "work" | "seconds">;
  /** In a time-dependent run: whether it ends here. */
  readonly isLast?: boolean;
  /** Present at the steps that the case's [output] selects. */
  readonly fields?: readonly VtuField[];
}

export function recordStep(
  { model, state, adapted }: Solved,
  values: readonly number[],
  withFields: boolean,
  further: readonly VtuField[] = [],
): StepRecord {
  const { index, time } = state[0];
  const indicator: VtuField[] = adapted
    ? [{ name: "indicator", components: 1, values: adapted.indicators, isByCell: true }]
    : [];
  const placement = model.flow?.frame?.at(time, selectStage(state[0]).values);
  const atRest = (field: VtuField): VtuField =>
    placement && field.components === 2 ? { ...field, values: turnAll(placement, field.values) } : field;
  const fields = withFields
    ? [...model.fields(state), ...further, ...indicator, ...viscosityFields(model, state)].map(atRest)
    : undefined;
  if (values.every(Number.isFinite) && (fields ?? []).every((field) => field.values.every(Number.isFinite))) {
    return { index, time: adapted ? index : time, values, space: model.space, placement, fields };
  }
  throw new SolverError(
    `The results are not finite at t = ${time}. Check the scale of the data, or take smaller steps or a finer mesh.`,
  );
}
