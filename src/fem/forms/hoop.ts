// Axisymmetry in an integrand. A form is read without its mesh, so it always has its hoop terms, and a plane mesh drops them.
import { type Expression, one, over, substitute, variable, zero } from "../../expression/expression.js";
import type { Mesh } from "../../mesh/mesh.js";
import { Y } from "./symbols.js";

/** The name of a variable that is 1 on an axisymmetric mesh, and 0 on a plane one. */
export const REVOLVED: string = "mesh:revolved";

/** κ = 1/y, the curvature of the circle through a point about the axis. */
export const HOOP: Expression = over(variable(REVOLVED), Y);

export function isHoop(node: Expression): boolean {
  if (node.kind !== "application" || node.operator !== "/") return false;
  const [top] = node.operands;
  return top.kind === "variable" && top.name === REVOLVED;
}

/** An expression with plain 1/y for κ, or with 0. */
export function withHoop(expression: Expression, isAxisymmetric: boolean = false): Expression {
  return substitute([expression], ({ name }) => (name === REVOLVED ? (isAxisymmetric ? one : zero) : undefined))[0];
}

/** An expression without the terms that vanish on a mesh. */
export const onMesh = ({ isAxisymmetric }: Mesh, expression: Expression): Expression =>
  isAxisymmetric ? expression : withHoop(expression);
