import { dependsOn, type Expression } from "../../expression/expression.js";
import { Program } from "../../expression/program.js";
import type { CellCoefficient, ScalarFunction, VectorFunction } from "../../fem/functions.js";
import type { Key } from "./key.js";
import type { Formula, Pair } from "./schema.js";
import { NOT_FINITE_ADVICE, type Scope } from "./scope.js";

/** Time comes first, so that a program computes what depends on it alone once per step. */
export const TIME_AND_SPACE: readonly string[] = ["t", "x", "y"];

/** Expressions in t, x and y, with the key and the words by which a message names them. */
export interface FieldExpression {
  readonly components: readonly Expression[];
  readonly key: Key;
  /** "the value" if omitted. */
  readonly meaning?: string;
}

const short = (value: number): number => Number(value.toPrecision(6));

export function vectorExpression(scope: Scope, pair: Pair): FieldExpression {
  return { components: pair.map((part) => scope.expression(part, TIME_AND_SPACE)), key: pair[0].key.slice(0, -1) };
}

/** The function's result is overwritten by its next call. */
export function evaluator(scope: Scope, field: FieldExpression): (x: number, y: number, t: number) => Float64Array {
  const program = new Program(field.components, TIME_AND_SPACE);
  const { inputs, outputs } = program;
  return (x, y, t) => {
    inputs[0] = t;
    inputs[1] = x;
    inputs[2] = y;
    if (program.run()) return outputs;
    const place = `x = ${short(x)}, y = ${short(y)}${scope.isSteady ? "" : `, t = ${short(t)}`}`;
    const meaning = field.meaning ?? "the value";
    throw scope.document.error(field.key, `${meaning} is not finite at ${place}. ${NOT_FINITE_ADVICE}`);
  };
}

export function scalarFunction(scope: Scope, field: FieldExpression): ScalarFunction {
  const evaluate = evaluator(scope, field);
  return (x, y, t) => evaluate(x, y, t)[0];
}

export function vectorFunction(scope: Scope, field: FieldExpression): VectorFunction {
  const evaluate = evaluator(scope, field);
  return (x, y, t) => {
    const values = evaluate(x, y, t);
    return [values[0], values[1]];
  };
}

/** A formula in t, x and y, as a number if it is one. */
export function scalarData(scope: Scope, formula: Formula): ScalarFunction | number {
  const expression = scope.expression(formula, TIME_AND_SPACE);
  return expression.kind === "constant"
    ? expression.value
    : scalarFunction(scope, { components: [expression], key: formula.key });
}

export function exactField(scope: Scope, given: Formula | Pair | undefined): ReturnType<typeof evaluator> | undefined {
  const formulas = [given ?? []].flat();
  const components = formulas.map((formula) => scope.expression(formula, TIME_AND_SPACE));
  return given && evaluator(scope, { components, key: formulas[0].key });
}

export function dependsOnTime(expression: Expression): boolean {
  return dependsOn(expression, "t");
}

/** The two numbers of a vector that is the same everywhere and always. */
export function constantVector({ components: [u, v] }: FieldExpression): [number, number] | undefined {
  return u.kind === "constant" && v.kind === "constant" ? [u.value, v.value] : undefined;
}

const CELL_VARIABLES = ["dt", "h", "x", "y"];

/** A coefficient that is nowhere negative, and may depend on the time step and on a cell's size and centre. */
export function cellCoefficient(
  scope: Scope,
  formula: Formula,
  allowed: readonly string[] = CELL_VARIABLES,
): CellCoefficient {
  const expression = scope.expression(formula, allowed);
  const refusal = (value: number, place: string): Error =>
    scope.document.error(formula.key, `must be finite and 0 or greater, not ${short(value)}${place}.`);
  if (expression.kind === "constant") {
    if (expression.value < 0) throw refusal(expression.value, "");
    return expression.value;
  }
  const program = new Program([expression], CELL_VARIABLES);
  return ({ dt, h, x, y }) => {
    program.inputs.set([dt, h, x, y]);
    if (program.run() && program.outputs[0] >= 0) return program.outputs[0];
    throw refusal(program.outputs[0], ` as in the cell at x = ${short(x)}, y = ${short(y)}`);
  };
}
