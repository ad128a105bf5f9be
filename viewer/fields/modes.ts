// The modes of linear stability, which a frame holds as mode0_real, mode0_imag and so on.
import { oncePer } from "../../src/memo.js";
import type { CellField, Range } from "../model.js";
import { cellField, withBulk } from "./cell-field.js";

const MODE = /^mode(\d+)_(real|imag)(?:_(.*))?$/s;

/** Whether a field is part of a mode, and so no part of the solution. */
export const isMode = (name: string): boolean => MODE.test(name);

export const isImaginary = (name: string): boolean => MODE.exec(name)?.[2] === "imag";

/** The name under which the imaginary part of a real part would be stored. */
export function imaginaryName(name: string): string | undefined {
  return MODE.exec(name)?.[2] === "real" ? name.replace("_real", "_imag") : undefined;
}

export function modeLabel(name: string): string {
  const [, index, part, field] = MODE.exec(name) ?? [];
  return `Mode ${index}${field ? ` of ${field}` : ""}${part === "imag" ? ", imaginary" : ""}`;
}

/** One range for a whole period, so that the colours stand still while the mode moves. */
const rangeOverPeriod = oncePer((real: CellField) =>
  oncePer((imaginary: CellField): Range => {
    const { mesh, degree, components } = real;
    const amplitudes = real.values.map((value, k) => Math.hypot(value, imaginary.values[k]));
    const envelope = cellField(mesh, degree, components, amplitudes);
    const { range, bulk = range } = (real.bulk ?? imaginary.bulk) ? withBulk(envelope) : envelope;
    return [components === 2 ? 0 : -bulk[1], bulk[1]];
  }),
);

const latest = new WeakMap<CellField, { phase: number; field: CellField }>();

/** Re((real + i·imaginary)·exp(iφ)), which is the disturbance without its growth. The phase φ is in degrees. */
export function atPhase(real: CellField, imaginary: CellField, phase: number): CellField {
  const known = latest.get(real);
  if (known?.phase === phase) return known.field;
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((phase * Math.PI) / 180));
  const values = real.values.map((value, k) => cos * value - sin * imaginary.values[k]);
  const field = {
    ...cellField(real.mesh, real.degree, real.components, values, true),
    bulk: rangeOverPeriod(real)(imaginary),
  };
  latest.set(real, { phase, field });
  return field;
}
