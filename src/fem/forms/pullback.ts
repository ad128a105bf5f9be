import {
  apply,
  constant,
  type Expression,
  minus,
  negate,
  one,
  over,
  plus,
  substitute,
  times,
  total,
  variable,
  type Variable,
  zero,
} from "../../expression/expression.js";
import { oncePer } from "../../memo.js";
import { REVOLVED } from "./hoop.js";
import { cellDiameters, itemMaps, type Region } from "./region.js";
import { alongAxis, fieldSymbol, parseSymbol } from "./symbols.js";

/** The variables that a quadrature rule gives at each point. */
export const POINT_VARIABLES: readonly string[] = ["ξ", "η", "weight"];

/** Expressions on the reference cell: in ξ, η, t, derivatives by ξ and η, and variables with a value for each item. */
export interface Pullback {
  /** The quadrature weight times the element of area or of length and, about an axis, 2πy. */
  readonly measure: Expression;
  apply(expressions: readonly Expression[]): Expression[];
}

/** The chain rule through a region's maps, done once on the expressions so that the kernel knows of no geometry. */
export const pullback: (region: Region) => Pullback = oncePer((region: Region) => {
  const [xi, eta, weight] = POINT_VARIABLES.map(variable);
  const perItem = (name: string, cellValues: Float64Array): Expression => ({ kind: "variable", name, cellValues });
  const ofItems = (values: Float64Array): Float64Array =>
    region.cells ? Float64Array.from(region.cells, (cell) => values[cell]) : values;
  const coefficients = itemMaps(region).map((values, k) =>
    k % 6 < 3 || region.mesh.midpoints ? perItem(`map:${k}`, values) : zero,
  );

  const [[x, xXi, xEta], [y, yXi, yEta]] = [0, 6].map((first) => {
    const [c, cXi, cEta, cXiXi, cXiEta, cEtaEta] = coefficients.slice(first);
    const linear = (base: Expression, byXi: Expression, byEta: Expression): Expression =>
      total([base, times(byXi, xi), times(byEta, eta)]);
    const twice = (a: Expression): Expression => times(constant(2), a);
    return [
      linear(c, linear(cXi, cXiXi, cXiEta), linear(cEta, zero, cEtaEta)),
      linear(cXi, twice(cXiXi), cXiEta),
      linear(cEta, cXiEta, twice(cEtaEta)),
    ];
  });
  const determinant = minus(times(xXi, yEta), times(xEta, yXi));
  const length = apply("sqrt", plus(times(xXi, xXi), times(yXi, yXi)));
  const reciprocal = over(one, determinant);
  const { isAxisymmetric } = region.mesh;
  // An edge on the axis has no measure, but 1/y must stay finite there.
  const radius = isAxisymmetric && region.turns ? apply("max", y, constant(1e-60)) : y;
  const named: Readonly<Record<string, Expression>> = {
    x,
    y: radius,
    [REVOLVED]: isAxisymmetric ? one : zero,
    "n:x": over(yXi, length),
    "n:y": over(negate(xXi), length),
    "ξ:x": times(yEta, reciprocal),
    "ξ:y": times(negate(xEta), reciprocal),
    "η:x": times(negate(yXi), reciprocal),
    "η:y": times(xXi, reciprocal),
  };

  const physical = (expression: Expression, axis: string): Expression =>
    total(["ξ", "η"].map((reference) => times(named[`${reference}:${axis}`], alongAxis([expression], reference)[0])));

  function replacement({ name, cellValues }: Variable): Expression | undefined {
    const symbol = parseSymbol(name);
    if (symbol) return symbol.derivative.split("").reduce(physical, fieldSymbol({ ...symbol, derivative: "" }));
    if (name === "h") return perItem(name, ofItems(cellDiameters(region.mesh)));
    return cellValues ? perItem(name, ofItems(cellValues)) : named[name];
  }

  return {
    measure: times(
      times(weight, region.turns ? length : determinant),
      isAxisymmetric ? times(constant(2 * Math.PI), radius) : one,
    ),
    apply: (expressions) => substitute(expressions, replacement),
  };
});
