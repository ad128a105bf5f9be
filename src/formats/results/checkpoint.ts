// A checkpoint is a line that names the format, a line of JSON, the vectors as little-endian doubles, and a checksum of
// all that. The vectors come problem by problem, stage by stage and level by level, each with its boundary's reaction.
// The schedule of the steps is stored under the key "pace". The vectors of a time average come last, where a reader that
// does not know them passes them over.
import type { Snapshot } from "../../correction/time/run.js";
import type { Work } from "../../correction/algebra/step.js";
import type { StepSchedule } from "../../correction/algebra/trajectory.js";
import { InputError } from "../../errors.js";

const CHECKPOINT_FORMAT = 1;
const NAME = "defcor checkpoint";

export interface Checkpoint {
  /** The step that it follows, and how many the run was to have. */
  readonly index: number;
  readonly steps: number;
  readonly dt: number;
  /** Present if a tolerance chooses the steps. `dt` is then the shortest that it may. */
  readonly schedule?: StepSchedule;
  readonly version: string;
  readonly seconds: number;
  readonly work: Work;
  readonly meshHash: string;
  /** The resolved case. */
  readonly case: Record<string, unknown>;
  /** The hashes of the files that were given to --load, if any were. */
  readonly loaded?: readonly string[];
  /** The names in the first line of the series. The first release did not record them. */
  readonly header?: readonly string[];
  /** In a search for error bars: which of its runs this is, and that run's error indicators so far. */
  readonly trial?: string;
  readonly surplus?: number[][];
  readonly problems: readonly Snapshot[];
  /** For the mean field: the latest solution, and its integrals up to some times. */
  readonly average?: { readonly latest: TimedVector; readonly integrals: readonly TimedVector[] };
}

interface TimedVector {
  readonly time: number;
  readonly values: Float64Array;
}

/** A checksum of 32 bytes. */
export type Digest = (pieces: readonly Uint8Array[]) => Uint8Array;
const DIGEST_BYTES = 32;

/** The file, in pieces that need not be joined in memory. */
export function writeCheckpoint({ problems, schedule, average, ...rest }: Checkpoint, digest: Digest): Uint8Array[] {
  const shapes = problems.map(({ first, stages }) => {
    const { values, reaction } = stages[0][0];
    return {
      first,
      stages: stages.length,
      levels: stages[0].length,
      values: values.length,
      reactions: reaction.length,
    };
  });
  const vectors = problems.flatMap(({ stages }) => stages.flat().flatMap(({ values, reaction }) => [values, reaction]));
  const timed = average ? [average.latest, ...average.integrals] : [];
  vectors.push(...timed.map(({ values }) => values));
  const averageShape = average && { times: timed.map(({ time }) => time), values: average.latest.values.length };
  const pieces = [
    new TextEncoder().encode(
      `${NAME} ${CHECKPOINT_FORMAT}\n${JSON.stringify({ ...rest, pace: schedule, shapes, averageShape })}\n`,
    ),
    ...vectors.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  ];
  return [...pieces, digest(pieces)];
}

export function readCheckpoint(bytes: Uint8Array, digest: Digest): Checkpoint {
  const firstEnd = bytes.indexOf(10);
  const format = Number(
    new RegExp(`^${NAME} (\\d+)$`).exec(new TextDecoder().decode(bytes.subarray(0, Math.min(firstEnd, 40))))?.[1],
  );
  const body = bytes.subarray(0, -DIGEST_BYTES);
  const isIntact = digest([body]).every((byte, i) => byte === bytes[body.length + i]);
  if (isIntact && format > CHECKPOINT_FORMAT) throw new InputError("a later version of defcor wrote it");
  if (!isIntact || !format) throw new InputError("it is damaged, since its checksum does not match");

  let at = bytes.indexOf(10, firstEnd + 1) + 1;
  const {
    shapes,
    averageShape,
    pace: schedule,
    ...rest
  } = JSON.parse(new TextDecoder().decode(bytes.subarray(firstEnd, at)));
  const vector = (length: number): Float64Array =>
    new Float64Array(new Uint8Array(bytes.subarray(at, (at += 8 * length))).buffer);
  const problems = shapes.map(({ first, stages, levels, values, reactions }: Record<string, number>) => ({
    first,
    stages: Array.from({ length: stages }, () =>
      Array.from({ length: levels }, () => ({ values: vector(values), reaction: vector(reactions) })),
    ),
  }));
  const [latest, ...integrals] = (averageShape?.times ?? []).map((time: number) => ({
    time,
    values: vector(averageShape.values),
  }));
  return { ...rest, schedule, problems, average: latest && { latest, integrals } };
}
