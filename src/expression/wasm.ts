// The part of WebAssembly's binary format that compiled expressions need: one function, on pairs of doubles.
import type { Operator } from "./operations.js";

export type Code = readonly number[];

const I32 = 0x7f;
const F64 = 0x7c;
const V128 = 0x7b;
/** A memory that may be shared must have a maximum. */
const MOST_PAGES = 65536;

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

/** The signed encoding of a value that is not negative. */
function signed(value: number): number[] {
  return value < 64 ? [value] : [128 | (value & 127), ...signed(value >>> 7)];
}

const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];
const list = (items: readonly Code[]): number[] => unsigned(items.length).concat(...(items as number[][]));
const sized = (bytes: Code): number[] => unsigned(bytes.length).concat(bytes);
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);

export const get = (local: number): Code => [0x20, ...unsigned(local)];
export const set = (local: number): Code => [0x21, ...unsigned(local)];
export const integer = (value: number): Code => [0x41, ...signed(value)];
export const callImport = (index: number): Code => [0x10, ...unsigned(index)];
export const ADD_INTEGERS: Code = [0x6a];
export const LOOP: Code = [0x03, 0x40];
/** Ends a loop, which repeats while the first of two integers is below the second. */
export const REPEAT_IF_BELOW: Code = [0x49, 0x0d, 0, 0x0b];

export const loadPair = (offset: number): Code => [...simd(0), 3, ...unsigned(offset)];
export const loadSplat = (offset: number): Code => [...simd(10), 3, ...unsigned(offset)];
export const storePair = (offset: number): Code => [...simd(11), 3, ...unsigned(offset)];

const EQUAL = simd(71);
const AND = simd(78);
const SELECT = simd(82);
const SUBTRACT = simd(241);

const ARITHMETIC: Partial<Record<Operator, Code>> = {
  "+": simd(240),
  "-": SUBTRACT,
  "*": simd(242),
  "/": simd(243),
  abs: simd(236),
  negate: simd(237),
  sqrt: simd(239),
  min: simd(244),
  max: simd(245),
  ceil: simd(116),
  floor: simd(117),
};

const COMPARISONS: Partial<Record<Operator, Code>> = {
  "==": EQUAL,
  "!=": simd(72),
  "<": simd(73),
  ">": simd(74),
  "<=": simd(75),
  ">=": simd(76),
};

/**
 * An operator on both lanes, given the code that pushes each operand and any number. An operator without an instruction
 * calls, lane by lane, the imported function that `importOf` numbers.
 */
export function operate(
  operator: Operator,
  operands: readonly Code[],
  number: (value: number) => Code,
  importOf: (operator: Operator, arity: number) => number,
): Code {
  const [a, b, c] = operands;
  const isNumber = (value: Code): Code => [value, value, EQUAL].flat();
  const arithmetic = ARITHMETIC[operator];
  const comparison = COMPARISONS[operator];
  if (arithmetic) return [...operands, arithmetic].flat();
  if (comparison) return [a, b, comparison, number(1), AND, number(NaN), isNumber(a), isNumber(b), AND, SELECT].flat();
  if (operator === "?:") return [c, b, a, number(0), EQUAL, SELECT, a, isNumber(a), SELECT].flat();
  if (operator === "finite") return [a, isNumber([a, a, SUBTRACT].flat()), AND].flat();
  const inLane = (lane: number): Code =>
    [
      ...operands.map((operand) => [...operand, ...simd(33), lane]),
      callImport(importOf(operator, operands.length)),
    ].flat();
  return [inLane(0), simd(20), inLane(1), simd(34), [1]].flat();
}

export interface ModuleSpec {
  /** The function's integer parameters, then its integer locals, then its vector locals. */
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  /** Functions in `env`: of so many doubles to a double or, with 0, of an integer to nothing. */
  readonly imports: readonly (readonly [name: string, doubles: number])[];
  readonly body: Code;
}

/** A module that imports `env.memory` and exports its one function as `main`. */
export function encodeModule({ parameters, integers, vectors, imports, body }: ModuleSpec): Uint8Array<ArrayBuffer> {
  const signature = (inputs: number[], outputs: number[]): Code => [0x60, ...sized(inputs), ...sized(outputs)];
  const section = (id: number, items: readonly Code[]): Code => [id].concat(sized(list(items)));
  const types = [
    signature([I32], []),
    signature([F64], [F64]),
    signature([F64, F64], [F64]),
    signature(
      Array.from({ length: parameters }, () => I32),
      [],
    ),
  ];
  const functions = imports.map(([name, doubles]) => [...text("env"), ...text(name), 0, doubles]);
  const locals = list([
    [...unsigned(integers), I32],
    [...unsigned(vectors), V128],
  ]);
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, types),
      section(2, [[...text("env"), ...text("memory"), 2, 1, 0, ...unsigned(MOST_PAGES)], ...functions]),
      section(3, [[types.length - 1]]),
      section(7, [[...text("main"), 0, ...unsigned(imports.length)]]),
      section(10, [sized(locals.concat(body, 0x0b))]),
    ),
  );
}
