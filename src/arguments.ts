import { InputError } from "./errors.js";

export function requirePositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity)) throw new InputError(`The ${name} is ${value}. It must be a positive number.`);
}

export function requireWhole(name: string, value: number, least: number, most: number = Infinity): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new InputError(`The ${name} is ${value}. It must be a whole number, ${range}.`);
}
