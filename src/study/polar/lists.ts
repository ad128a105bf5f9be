import { InputError } from "../../errors.js";

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const MOST_IN_RANGE = 1000;
const FULL_TURN = 360;

export function parseReynoldsNumbers(list: string): number[] {
  const refusal = (cause: string): InputError =>
    new InputError(`--reynolds "${list}": ${cause} Write a list such as 20,40,100 or 100:500:100.`);
  const values = parseList(list, refusal);
  if (values[0] <= 0) throw refusal(`a Reynolds number must be greater than 0, not ${values[0]}.`);
  return values;
}

export function parseAngles(list: string): number[] {
  const refusal = (cause: string): InputError =>
    new InputError(`--angles "${list}": ${cause} Write a list of degrees such as -4,0,4 or 0:10:2.`);
  const values = parseList(list, refusal);
  const stray = values.find((angle) => Math.abs(angle) > FULL_TURN);
  if (stray !== undefined) throw refusal(`${stray} is more than a full turn.`);
  return values;
}

/** Reads numbers and ranges FIRST:LAST:STEP between commas. Returns each value once, in rising order. */
function parseList(list: string, refusal: (cause: string) => InputError): number[] {
  if (list.trim() === "") throw refusal("the list is empty.");
  const values = list.split(",").flatMap((item) => {
    const numbers = item.split(":").map((word) => {
      if (NUMBER.test(word.trim()) && Number.isFinite(Number(word))) return Number(word);
      throw refusal(word.trim() === "" ? "a number is missing." : `"${word}" is not a number.`);
    });
    if (numbers.length === 1) return numbers;
    if (numbers.length !== 3) throw refusal(`the range ${item} must be FIRST:LAST:STEP.`);
    const [first, last, step] = numbers;
    // The last value belongs to the range even if rounding puts it a little past a whole number of steps.
    const steps = Math.floor((last - first) / step + 1e-9);
    if (step === 0 || steps < 1)
      throw refusal(`steps of ${step} do not lead from ${first} to ${last}. A range is FIRST:LAST:STEP.`);
    if (steps >= MOST_IN_RANGE) throw refusal(`the range ${item} is past the limit of ${MOST_IN_RANGE} values.`);
    return Array.from({ length: steps + 1 }, (_, k) => {
      const value = first + k * step;
      return Math.abs(value) < 1e-9 * Math.abs(step) && k > 0 ? 0 : Number(value.toPrecision(12));
    });
  });
  return [...new Set(values)].sort((a, b) => a - b);
}
