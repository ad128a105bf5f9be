import type { Range } from "../model.js";
import { MAX_LEVELS } from "../render/shaders.js";
import { brief } from "./dom.js";

export type Size = readonly [width: number, height: number];

/** Graphics cards draw no larger picture. */
export const SIDES: Range = [200, 5000];

/** A decimal comma is taken too, except in such as "1,000", which has two readings. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-");
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) || /^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return;
  const value = Number(plain.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

/** Numbers, and runs of them as first:step:last. They come back ascending. */
export function parseLevels(text: string): number[] | undefined {
  const words = text.trim().split(/[,;]?\s+|;/);
  const levels = words
    .flatMap((word) => (parseRun(word) ? [word] : word.split(",")))
    .flatMap((word) => parseRun(word) ?? NaN);
  if (levels.length > MAX_LEVELS || !levels.every(Number.isFinite)) return undefined;
  return [...new Set(levels)].sort((a, b) => a - b);
}

function parseRun(word: string): number[] | undefined {
  const numbers = word.split(":").map((part) => parseNumber(part) ?? NaN);
  if (numbers.some(Number.isNaN)) return undefined;
  if (numbers.length === 1) return numbers;
  const [first, step, last] = numbers;
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (numbers.length !== 3 || !(count >= 1 && count <= MAX_LEVELS)) return undefined;
  return Array.from({ length: count }, (_, i) => Number((step * (first / step + i)).toPrecision(12))).map((level) =>
    Math.abs(level / step) < 1e-9 ? 0 : level,
  );
}

export function parseSize(text: string): Size | undefined {
  const [, width, height] = Array.from(/^\s*(\d+)\s*[x×*, ]\s*(\d+)\s*$/i.exec(text) ?? [], Number);
  return [width, height].every((side) => side >= SIDES[0] && side <= SIDES[1]) ? [width, height] : undefined;
}

/** The least of 1, 2 and 5 times a power of ten that is at least so long. */
export function roundStep(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([1, 2, 5].find((factor) => factor * power >= length * (1 - 1e-9)) ?? 10);
}

/** Round values within a range that is drawn so many pixels long, about `spacing` pixels apart or more. */
export function roundTicks(
  [least, greatest]: Range,
  pixels: number,
  spacing: number,
): { value: number; label: string }[] {
  const reach = Math.max(Math.abs(least), Math.abs(greatest));
  if (!(greatest - least > 1e-13 * reach)) return [{ value: least, label: brief(least) }];
  const within = (step: number): number[] => {
    const [first, last] = [Math.ceil(least / step - 1e-9), Math.floor(greatest / step + 1e-9)];
    return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
  };
  let step = roundStep((greatest - least) / Math.max(1, pixels / spacing));
  // One tick gives no scale.
  while (within(step).length < 2) step = roundStep(step / 2.5);
  return within(step).map((value) => ({ value, label: brief(value, 14) }));
}
