import { fluxForm, fluxLevels } from "../analysis/fluxes.js";
import { checkForce, vectorField } from "../analysis/forces.js";
import { basisAt } from "../analysis/probes.js";
import { reactionTest } from "../analysis/reaction-test.js";
import { transposedLoad } from "../analysis/wall-loads.js";
import { isBuoyant, SCALAR_FIELD } from "../equations/buoyancy/buoyant-flow.js";
import { velocityAndPressure } from "../equations/navier-stokes/fields.js";
import { isFlow } from "../equations/navier-stokes/flow.js";
import type { FiniteElementProblem } from "../equations/problem.js";
import { type FormLike, readForm, toFormSource } from "../equations/user-form.js";
import { InputError } from "../errors.js";
import { derivatives, zeroIfSingular } from "../expression/differentiate.js";
import { equals, type Expression, type Variable, zero } from "../expression/expression.js";
import { functional, vectorPlan } from "../fem/forms/integrate.js";
import { fieldSymbol, parseSymbol, symbolsOf, TEST, UNKNOWN } from "../fem/forms/symbols.js";
import type { Vector2 } from "../fem/functions.js";
import type { Field } from "../fem/layout.js";
import { dot } from "../linalg/vector.js";
import { findBoundary } from "../mesh/boundaries.js";

/** A number to be computed to a tolerance. */
export interface Goal<P> {
  /**
   * @internal Near a state x, the goal is offset + g·u − χ·r(u), for the residual r. χ is 0 but at constrained values.
   */
  readonly weights: (
    problem: P,
    x?: Float64Array,
  ) => { readonly g: Float64Array; readonly chi: Float64Array; readonly offset?: number };
}

const EMAC_PRESSURE =
  "With the EMAC convection the pressure is no unknown, so a goal cannot hold it. Choose another goal, or the skew convection.";

/** The work of the fluid on a body in a rigid motion: a shift, and a turn about the origin. */
function workGoal(boundary: string | number, [dx, dy]: Vector2, turn: number): Goal<FiniteElementProblem> {
  return {
    weights(problem, x) {
      checkForce(problem, boundary);
      const { layout, mesh, size } = problem;
      const part = findBoundary(mesh, boundary);
      const motion = (px: number, py: number): Vector2 => [dx - turn * py, dy + turn * px];
      const { chi, integrals } = reactionTest(problem, vectorField(problem), part, motion);
      const g = new Float64Array(size);
      let offset = 0;
      if (x) {
        for (const { integrand, edges, degree, weight } of integrals) {
          vectorPlan([layout, layout], { edges, degree, integrand: variation(integrand) })
            .setState(0, x, [x, weight])
            .addIntegrals(g, -1);
          offset -= functional([layout, layout], [integrand], edges, degree)(0, x, [x, weight])[0];
        }
        offset -= dot(g, x);
      }
      for (const [index, load] of isFlow(problem) ? transposedLoad(problem, part).weights : [])
        g[index] += dx * load.x + dy * load.y + turn * load.torque;
      return { g, chi, offset };
    },
  };
}

/** The force on a body times a vector: [2/(U²L), 0] gives the drag coefficient. */
export function forceGoal(boundary: string | number, direction: Vector2): Goal<FiniteElementProblem> {
  return workGoal(boundary, direction, 0);
}

/** The counter-clockwise torque on a body about a point, times a factor. */
export function torqueGoal(boundary: string | number, about: Vector2, factor: number = 1): Goal<FiniteElementProblem> {
  return workGoal(boundary, [factor * about[1], -factor * about[0]], factor);
}

/** What can be read at a point, by its name: a field and a component. */
function pointQuantities(problem: FiniteElementProblem): Map<string, readonly [Field, number]> {
  const { fields } = problem.layout;
  if (isFlow(problem))
    return new Map([
      ["u", [fields[0], 0]],
      ["v", [fields[0], 1]],
      ["pressure", [velocityAndPressure(problem.layout)[1], 0]],
      ...(isBuoyant(problem) ? [["value", [fields[SCALAR_FIELD], 0]] as const] : []),
    ]);
  const named = fields.flatMap((field) =>
    Array.from(
      { length: field.components },
      (_, c) => [field.components === 1 ? field.name : `${field.name}[${c}]`, [field, c]] as const,
    ),
  );
  return new Map([["value", [fields[0], 0]], ...named]);
}

/** At a point: a flow's "u", "v" or "pressure", a scalar's "value", or a field of a weak form, as "c" or "u[0]". */
export function probeGoal(point: Vector2, quantity: string): Goal<FiniteElementProblem> {
  return {
    weights(problem) {
      const { size, discretisation } = problem;
      const choices = pointQuantities(problem);
      const [field, c = 0] = choices.get(quantity) ?? [];
      if (!field)
        throw new InputError(`This problem has no "${quantity}". Choose from ${[...choices.keys()].join(", ")}.`);
      if (field.isMultiplier && discretisation.report) throw new InputError(EMAC_PRESSURE);
      const { nodes, table } = basisAt(field.space, point);
      const g = new Float64Array(size);
      nodes.forEach((node, i) => (g[field.start + field.components * node + c] = table.value[i]));
      // The transpose of taking away the mean, where the field is given with zero mean.
      discretisation.balance?.(g);
      return { g, chi: new Float64Array(size) };
    },
  };
}

/** The integral of a form without test functions, such as "dot(u, u) / 2". */
export function integralGoal(integrand: FormLike): Goal<FiniteElementProblem> {
  return {
    weights(problem, x) {
      const { layout, size, mesh, names, discretisation } = problem;
      const integral = readForm(toFormSource(integrand), mesh, names, "integral");
      if (discretisation.report && symbolsOf(integral.integrand).some(({ field }) => layout.fields[field].isMultiplier))
        throw new InputError(EMAC_PRESSURE);
      const g = new Float64Array(size);
      const chi = new Float64Array(size);
      if (!x) return { g, chi };
      vectorPlan([layout], { ...integral, integrand: variation(integral.integrand) })
        .setState(0, x)
        .addIntegrals(g, 1);
      discretisation.balance?.(g);
      return { g, chi, offset: functional([layout], [integral.integrand], integral.edges)(0, x)[0] - dot(g, x) };
    },
  };
}

/** The derivative by the unknown, in the direction of the test functions. */
function variation(integrand: Expression): Expression {
  const asTest = ({ name }: Variable): Expression => {
    const symbol = parseSymbol(name);
    return symbol?.slot === UNKNOWN ? fieldSymbol({ ...symbol, slot: TEST }) : zero;
  };
  return derivatives([integrand], asTest, zeroIfSingular)[0];
}

/** @internal What diffuses in through a boundary, of the scalar that is this field of the problem. */
export function fluxGoal(boundary: string | number, field: number): Goal<FiniteElementProblem> {
  return {
    weights(problem, x) {
      const form = fluxForm(problem, field, findBoundary(problem.mesh, boundary));
      const g = new Float64Array(problem.size);
      const chi = form.chi.map((share) => -share);
      if (!x) return { g, chi };
      const given = fluxLevels(form, x);
      let value = 0;
      for (const { integrand, edges } of form.integrals) {
        const slope = variation(integrand);
        if (!equals(slope, 0))
          vectorPlan(form.layouts, { edges, integrand: slope }).setState(0, x, given).addIntegrals(g, 1);
        value += functional(form.layouts, [integrand], edges)(0, x, given)[0];
      }
      return { g, chi, offset: value - dot(g, x) };
    },
  };
}
