import { streamFunction } from "../../src/analysis/stream-function.js";
import { type Jet, zeroJet } from "../../src/fem/cell-values.js";
import { oncePer } from "../../src/memo.js";
import { cellDiameter } from "../../src/mesh/measure.js";
import type { CellField, Frame, NodalValues, Run, Source } from "../model.js";
import { cellField, gathered, sampled, withBulk } from "./cell-field.js";
import { errorField } from "./error.js";

interface Choice {
  readonly id: string;
  readonly label: string;
  /** The stored field that it comes from. */
  readonly stored: string;
  readonly derive: (field: NodalValues, frame: Frame) => CellField;
}

/** A derivative has one degree less on straight cells. On curved ones it is interpolated at the full degree. */
function fromGradients(combine: (u: Jet, v: Jet, hoop: number) => number): Choice["derive"] {
  return ({ values }, { space }) => {
    const { midpoints, isAxisymmetric } = space.mesh;
    const degree = midpoints ? space.degree : Math.max(1, space.degree - 1);
    const [u, v] = [zeroJet(), zeroJet()];
    const result = sampled(space, degree, 1, (basis, q) => {
      basis.evaluate(u, q, values, 0, 2);
      basis.evaluate(v, q, values, 1, 2);
      // On the axis, v/y tends to ∂v/∂y.
      const y = basis.y[q];
      return combine(u, v, !isAxisymmetric ? 0 : y > 1e-6 * cellDiameter(space.mesh, basis.cell) ? v.value / y : v.dy);
    });
    return withBulk(cellField(space.mesh, degree, 1, result, true));
  };
}

const OF_VELOCITY: readonly Omit<Choice, "stored">[] = [
  { id: "speed", label: "Speed", derive: (field, { space }) => gathered(space, field) },
  { id: "u", label: "Velocity u", derive: (field, { space }) => gathered(space, field, 0, true) },
  { id: "v", label: "Velocity v", derive: (field, { space }) => gathered(space, field, 1, true) },
  { id: "vorticity", label: "Vorticity", derive: fromGradients((u, v) => v.dx - u.dy) },
  { id: "divergence", label: "Divergence", derive: fromGradients((u, v, hoop) => u.dx + v.dy + hoop) },
  {
    id: "stream-function",
    label: "Stream function",
    derive: ({ values }, { space }) => gathered(space, { components: 1, values: streamFunction(space, values) }),
  },
];

/** Whether a field is part of a mode of linear stability, and so no part of the solution. */
const isMode = (name: string): boolean => /^mode\d+_(real|imag)(_|$)/.test(name);

/** The vector field that arrows and flow lines follow. */
function velocityName(fields: ReadonlyMap<string, NodalValues>): string | undefined {
  return ["velocity", ...fields.keys()].find((name) => fields.get(name)?.components === 2 && !isMode(name));
}

/** What is derived from a user's vector field. The magnitude of the one that stands for the velocity is "speed". */
function vectorChoices(stored: string, isVelocity: boolean): Choice[] {
  const labels = [
    `|${stored}|`,
    `${stored}[0]`,
    `${stored}[1]`,
    `curl ${stored}`,
    `div ${stored}`,
    `Stream function of ${stored}`,
  ];
  return OF_VELOCITY.map(({ id, derive }, i) => ({
    id: isVelocity && id === "speed" ? id : `${stored}-${id}`,
    label: labels[i],
    stored,
    derive,
  }));
}

/** Indicators span many powers of ten. Those over six below the greatest are all shown alike. */
const INDICATOR: Choice = {
  id: "indicator",
  label: "Indicator, log₁₀",
  stored: "indicator",
  derive({ values }, { space: { mesh } }) {
    const floor = 1e-6 * values.reduce((most, value) => Math.max(most, value), 1e-300);
    const logarithms = new Float64Array(3 * mesh.cellCount).map((_, k) =>
      Math.log10(Math.max(floor, values[Math.floor(k / 3)])),
    );
    return cellField(mesh, 1, 1, logarithms, false);
  },
};

/** The fields that can be shown for a frame. Scalars that the flow carries come first, being what the run is about, and modes last. */
export function fieldChoices(run: Run, { stages, indicator }: Frame): Choice[] {
  const last = stages[stages.length - 1];
  const names = [...last.keys()];
  const isFlow = (name: string): boolean => name === "velocity" || name === "pressure";
  const labelOf = (name: string): string => (isFlow(name) ? name[0].toUpperCase() + name.slice(1) : name);
  const rank = (name: string): number => (isMode(name) ? 2 : Number(isFlow(name)));
  const ordered = names.toSorted((a, b) => rank(a) - rank(b));
  const fields = ordered.flatMap((stored): Choice[] => {
    if (stored === "velocity") return OF_VELOCITY.map((choice) => ({ ...choice, stored }));
    if (last.get(stored)?.components === 2) return vectorChoices(stored, stored === velocityName(last));
    const signed = stored === "pressure" || isMode(stored) || undefined;
    const derive: Choice["derive"] = (field, { space }) => gathered(space, field, undefined, signed);
    return [{ id: stored, label: labelOf(stored), stored, derive }];
  });
  const errors = [...run.exact].flatMap(([stored, exact]): Choice[] => {
    const derive: Choice["derive"] = (field, frame) => errorField(field, frame, exact, stored === "pressure");
    return names.includes(stored) ? [{ id: `${stored}-error`, label: `${labelOf(stored)} error`, stored, derive }] : [];
  });
  return [...fields, ...errors, ...(indicator ? [INDICATOR] : [])];
}

/** Of each stored field, the speed and the one other that was derived last. */
const derived = oncePer<NodalValues, Map<string, CellField>>(() => new Map());

export function fieldOf(id: string, { run, frame, stage }: Source): CellField {
  const choice = fieldChoices(run, frame).find((candidate) => candidate.id === id);
  // Only the last stage has modes.
  const fields = frame.stages[choice && isMode(choice.stored) ? frame.stages.length - 1 : stage];
  const stored = choice === INDICATOR ? frame.indicator : choice && fields.get(choice.stored);
  if (!choice || !stored) throw new Error(`This run has no field "${id}".`);
  const known = derived(stored);
  const field = known.get(id) ?? choice.derive(stored, frame);
  for (const other of known.keys()) if (id !== "speed" && other !== "speed") known.delete(other);
  known.set(id, field);
  return field;
}

export function velocityOf(source: Source): CellField | undefined {
  return velocityName(source.frame.stages[source.stage]) ? fieldOf("speed", source) : undefined;
}
