import { apply, constant, minus, negate, one, over, plus, subexpressions, times, zero } from "./expression.js";
import type { Application, Expression } from "./expression.js";

/** The exact partial derivative. Jumps, as in `floor` or a comparison, contribute nothing. */
export function differentiate(expression: Expression, name: string): Expression {
  const derivatives = new Map<Expression, Expression>();
  const derivativeOf = (node: Expression): Expression => derivatives.get(node) ?? zero;
  for (const node of subexpressions([expression])) {
    if (node.kind === "variable" && node.name === name) derivatives.set(node, one);
    if (node.kind === "application") derivatives.set(node, chainRule(node, node.operands.map(derivativeOf)));
  }
  return derivativeOf(expression);
}

const square = (a: Expression): Expression => times(a, a);

function chainRule(f: Application, [da, db, dc]: readonly Expression[]): Expression {
  const [a, b] = f.operands;
  switch (f.operator) {
    case "+":
      return plus(da, db);
    case "-":
      return minus(da, db);
    case "*":
      return plus(times(da, b), times(a, db));
    case "/":
      return over(minus(da, times(f, db)), b);
    case "negate":
      return negate(da);
    case "pow":
      // With a constant exponent db is zero, which removes the logarithm, so the base may be negative.
      return plus(times(times(b, apply("pow", a, minus(b, one))), da), times(times(f, apply("log", a)), db));
    case "sqrt":
      return over(da, times(constant(2), f));
    case "hypot":
      return over(plus(times(a, da), times(b, db)), f);
    case "exp":
      return times(f, da);
    case "log":
      return over(da, a);
    case "log10":
      return over(da, times(constant(Math.LN10), a));
    case "sin":
      return times(apply("cos", a), da);
    case "cos":
      return times(apply("sin", a), negate(da));
    case "tan":
      return times(plus(one, square(f)), da);
    case "asin":
      return over(da, apply("sqrt", minus(one, square(a))));
    case "acos":
      return over(negate(da), apply("sqrt", minus(one, square(a))));
    case "atan":
      return over(da, plus(one, square(a)));
    case "atan2":
      return over(minus(times(b, da), times(a, db)), plus(square(a), square(b)));
    case "sinh":
      return times(apply("cosh", a), da);
    case "cosh":
      return times(apply("sinh", a), da);
    case "tanh":
      return times(minus(one, square(f)), da);
    case "asinh":
      return over(da, apply("sqrt", plus(square(a), one)));
    case "acosh":
      return over(da, apply("sqrt", minus(square(a), one)));
    case "atanh":
      return over(da, minus(one, square(a)));
    case "abs":
      return times(apply("sign", a), da);
    case "min":
      return apply("?:", apply("<=", a, b), da, db);
    case "max":
      return apply("?:", apply(">=", a, b), da, db);
    case "?:":
      return apply("?:", a, db, dc);
    case "sign":
    case "floor":
    case "ceil":
    case "round":
    case "<":
    case "<=":
    case ">":
    case ">=":
    case "==":
    case "!=":
      return zero;
  }
}
