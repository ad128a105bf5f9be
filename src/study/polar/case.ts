import { stringify } from "smol-toml";
import { formatKey, isTable, type Key, type Table } from "../../case/document/key.js";
import type { Override } from "../../case/document/override.js";
import { InputError } from "../../errors.js";
import type { Variation } from "../plan.js";
import type { Body } from "./body.js";

export interface Polar {
  readonly body: Body;
  readonly reynoldsNumbers: readonly number[];
  /** In degrees. */
  readonly angles: readonly number[];
  readonly isSteady: boolean;
}

export const REYNOLDS: Key = ["constants", "Re"];
export const ANGLE: Key = ["constants", "alpha"];
export const CASE_FILE = "case.toml";
export const STUDY_FILE = "polar.toml";

export function polarCase({ body, reynoldsNumbers, angles, isSteady }: Polar): Table {
  return {
    equation: "navier-stokes",
    constants: { Re: reynoldsNumbers[0], alpha: angles[0] },
    physics: { viscosity: "1/Re" },
    stream: { speed: 1, angle: "alpha" },
    mesh: { holes: { body: body.shape } },
    forces: { body: { moment_about: body.quarterChord } },
    ...(!isSteady && { time: { until: "settled" } }),
  };
}

export function polarVariations({ reynoldsNumbers, angles }: Polar): Variation[] {
  return [
    { key: REYNOLDS, values: reynoldsNumbers },
    { key: ANGLE, values: angles },
  ];
}

/** Refuses what would make the table's Reynolds numbers or angles untrue. */
export function checkOverrides({ body }: Polar, overrides: readonly Override[]): void {
  const fixed = [
    REYNOLDS,
    ANGLE,
    ["physics", "viscosity"],
    ["stream", "speed"],
    ["stream", "angle"],
    ...[...Object.keys(body.shape), "scale", "angle", "position"].map((name) => ["mesh", "holes", "body", name]),
  ];
  for (const { key } of overrides) {
    const own = fixed.find((other) => other.every((name, i) => i >= key.length || name === key[i]));
    if (!own) continue;
    throw new InputError(
      `--set ${formatKey(key)}: the polar takes ${formatKey(own)} from its body, --reynolds and --angles. ` +
        `To go further, give the ${CASE_FILE} that it saves to "defcor study".`,
    );
  }
}

const COMMENTS: ReadonlyMap<string, string> = new Map([
  ["constants", "The Reynolds number by the chord, and the angle of attack in degrees."],
  ["physics", "The chord and the speed are 1."],
  ["stream", "It comes from the left, and from below if the angle is positive. Drag is along it, and lift across."],
  ["mesh", "The body, with a chord of 1 along x. The solver makes the domain and the mesh."],
  ["forces", "The moment is taken about the quarter chord, and is positive nose up."],
  ["accuracy", "The solver refines until the error bar of each quantity is within its tolerance."],
  ["time", "Without this table, the steady flow is computed, whether it is stable or not."],
]);

/** The case as a file for the user to edit. */
export function caseText(data: Table): string {
  return commentedCase(data, [
    'A body in an unbounded stream, as "defcor polar" solved it.',
    `"defcor run ${CASE_FILE}" solves one point, and "defcor study ${STUDY_FILE}" all of them.`,
  ]);
}

/** With a comment above each table, and some lines of comment at the top. */
export function commentedCase(data: Table, lines: readonly string[]): string {
  const entries = Object.entries(data);
  const heading = lines.map((line) => `# ${line}\n`).join("");
  const tables = entries
    .filter(([, value]) => isTable(value))
    .map(([name, table]) => (COMMENTS.has(name) ? `# ${COMMENTS.get(name)}\n` : "") + stringify({ [name]: table }));
  const values = stringify(Object.fromEntries(entries.filter(([, value]) => !isTable(value))));
  return `${[heading + values, ...tables].map((part) => part.trimEnd()).join("\n\n")}\n`;
}

export function studyText(polar: Polar, columns: readonly Key[]): string {
  const lists = polarVariations(polar).map(({ key, values }) => `${formatKey(key)} = [${values.join(", ")}]\n`);
  const asked = columns.length > 0 ? `${stringify({ columns: columns.map(formatKey) }).trimEnd()}\n` : "";
  return `# The points of the polar, for "defcor study".\ncase = "${CASE_FILE}"\n${asked}\n[vary]\n${lists.join("")}`;
}
