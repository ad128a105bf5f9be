import { operationOf, type Operator } from "./operations.js";

/** An immutable expression. Subexpressions may be shared, so it is a graph without cycles and not always a tree. */
export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "variable"; readonly name: string }
  | Application;

export interface Application {
  readonly kind: "application";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

export const constant = (value: number): Expression => ({ kind: "constant", value });
export const variable = (name: string): Expression => ({ kind: "variable", name });
export const zero: Expression = constant(0);
export const one: Expression = constant(1);

export const plus = (a: Expression, b: Expression): Expression => apply("+", a, b);
export const minus = (a: Expression, b: Expression): Expression => apply("-", a, b);
export const times = (a: Expression, b: Expression): Expression => apply("*", a, b);
export const over = (a: Expression, b: Expression): Expression => apply("/", a, b);
export const negate = (a: Expression): Expression => apply("negate", a);

export function equals(expression: Expression, value: number): boolean {
  return expression.kind === "constant" && expression.value === value;
}

/** Applies an operator, folding constants and dropping the zeros and ones that differentiation leaves behind. */
export function apply(operator: Operator, ...operands: Expression[]): Expression {
  if (operands.every((operand) => operand.kind === "constant")) {
    const [a, b, c] = operands.map((operand) => operand.value);
    return constant(operationOf(operator, operands.length)(a, b, c));
  }
  return simplified(operator, operands) ?? { kind: "application", operator, operands };
}

function simplified(operator: Operator, [a, b, c]: readonly Expression[]): Expression | undefined {
  switch (operator) {
    case "+":
      return equals(a, 0) ? b : equals(b, 0) ? a : undefined;
    case "-":
      return equals(b, 0) ? a : equals(a, 0) ? negate(b) : undefined;
    case "*":
      return equals(a, 0) || equals(b, 0) ? zero : equals(a, 1) ? b : equals(b, 1) ? a : undefined;
    case "/":
      return equals(a, 0) || equals(b, 1) ? a : undefined;
    case "pow":
      return equals(b, 0) ? one : equals(b, 1) ? a : undefined;
    case "negate":
      return a.kind === "application" && a.operator === "negate" ? a.operands[0] : undefined;
    case "?:":
      if (a.kind === "constant") return Number.isNaN(a.value) ? a : a.value === 0 ? c : b;
      return equals(b, 0) && equals(c, 0) ? zero : undefined;
    default:
      return undefined;
  }
}

/** Every subexpression once, operands first. It does not recurse, because a long sum is a deep graph. */
export function subexpressions(roots: readonly Expression[]): Expression[] {
  const done = new Set<Expression>();
  const pending = [...roots];
  while (pending.length > 0) {
    const top = pending[pending.length - 1];
    const next = top.kind === "application" ? top.operands.find((operand) => !done.has(operand)) : undefined;
    if (next) {
      pending.push(next);
    } else {
      done.add(top);
      pending.pop();
    }
  }
  return [...done];
}

/** The names of the variables that an expression depends on. */
export function variablesOf(expression: Expression): string[] {
  return [...new Set(subexpressions([expression]).flatMap((node) => (node.kind === "variable" ? [node.name] : [])))];
}
