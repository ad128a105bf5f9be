import { type Expression, fold } from "../../expression/expression.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Element } from "../element.js";
import { isHoop, onMesh } from "./hoop.js";
import { type FieldSymbol, parseSymbol, symbolsOf } from "./symbols.js";

/**
 * The degree of quadrature for some expressions: their degree as polynomials on a straight cell, with two more for each
 * other function. It is capped where the quadrature's error is far below the elements'.
 */
export function quadratureDegree(
  given: readonly Expression[],
  elementOf: (symbol: FieldSymbol) => Element,
  mesh: Mesh,
): number {
  const expressions = given.map((expression) => onMesh(mesh, expression));
  const p = Math.max(1, ...symbolsOf(...expressions).map((symbol) => elementOf(symbol).degree));
  const degrees = fold<number>(expressions, (node, operands) => {
    if (node.kind === "constant") return 0;
    if (isHoop(node)) return -1;
    if (node.kind === "variable") {
      const symbol = parseSymbol(node.name);
      return symbol
        ? Math.max(0, elementOf(symbol).degree - symbol.derivative.length)
        : Number(node.name === "x" || node.name === "y");
    }
    const highest = Math.max(...operands);
    const operator = node.kind === "application" ? node.operator : "call";
    if (highest === 0 || operator === "+" || operator === "-" || operator === "negate") return highest;
    if (operator === "*" || (operator === "/" && operands[1] === 0)) return operands[0] + operands[1];
    const exponent = operator === "pow" ? node.operands[1] : undefined;
    if (exponent?.kind === "constant" && Number.isInteger(exponent.value) && exponent.value > 0)
      return operands[0] * exponent.value;
    return Math.max(highest, p) + 2;
  });
  const degree = Math.min(Math.max(0, ...degrees), Math.max(3 * p - 1, 2 * p + 4));
  // The radius in the measure adds a degree. Convection keeps its order without it, as it does on a curved cell.
  return mesh.isAxisymmetric && degree < Math.max(3 * p - 1, 2 * p + 1) ? degree + 1 : degree;
}
