type Operation = (a: number, b: number, c: number) => number;

/** The functions that an expression may call by name. Each takes as many arguments as it declares. */
export const functions = {
  abs: Math.abs,
  acos: Math.acos,
  acosh: Math.acosh,
  asin: Math.asin,
  asinh: Math.asinh,
  atan: Math.atan,
  atan2: Math.atan2,
  atanh: Math.atanh,
  ceil: Math.ceil,
  cos: Math.cos,
  cosh: Math.cosh,
  exp: Math.exp,
  floor: Math.floor,
  hypot: Math.hypot,
  log: Math.log,
  log10: Math.log10,
  max: Math.max,
  min: Math.min,
  pow: Math.pow,
  round: Math.round,
  sign: Math.sign,
  sin: Math.sin,
  sinh: Math.sinh,
  sqrt: Math.sqrt,
  tan: Math.tan,
  tanh: Math.tanh,
} satisfies Record<string, Operation>;

// A comparison with an undefined operand is undefined too: "log(x) < 0" must not hide a negative x.
const comparison =
  (holds: (a: number, b: number) => boolean): Operation =>
  (a, b) =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));

const operators = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  negate: (a) => -a,
  finite: (a) => (Number.isFinite(a) ? a : 0),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "==": comparison((a, b) => a === b),
  "!=": comparison((a, b) => a !== b),
  "?:": (condition, yes, no) => (Number.isNaN(condition) ? NaN : condition === 0 ? no : yes),
} satisfies Record<string, Operation>;

export type FunctionName = keyof typeof functions;
export type Operator = FunctionName | keyof typeof operators;

const operations: Record<Operator, Operation> = { ...functions, ...operators };

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(functions, name);
}

/** The operation with `count` operands as a function of three, of which it ignores the rest. */
export function operationOf(operator: Operator, count: number): Operation {
  const operation = operations[operator];
  // Math.min, Math.max and Math.hypot would count a third argument.
  return count === 2 ? (a, b) => (operation as (a: number, b: number) => number)(a, b) : operation;
}
