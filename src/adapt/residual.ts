import type { Scheme } from "../correction/algebra/scheme.js";
import type { Step } from "../correction/algebra/step.js";
import { ruleFor } from "../fem/assembly.js";
import { sampleCells } from "../fem/cell-coefficient.js";
import { CellValues } from "../fem/cell-values.js";
import { squaredGradient } from "../fem/eddy-viscosity.js";
import { combine } from "../linalg/vector.js";
import { cellDiameter } from "../mesh/measure.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Adaptable, isFlowProblem, partsOf } from "./parts.js";
import { flowForm, type StrongForm, transportForm } from "./strong-form.js";

/**
 * η² of each cell, after Ervin, Layton and Maubach (2000), "Adaptive defect-correction methods for viscous
 * incompressible flow problems":
 *
 *     h²‖r‖² + ‖∇·u‖² + Σ hₑ‖[flux]‖²ₑ + ‖α∇(uⱼ₊₁ − uⱼ)‖² + ‖μ|∇uⱼ|ʳ∇uⱼ‖²
 *
 * An edge with a natural condition counts the distance of its flux from the prescribed one.
 */
export function residualIndicators<P extends Adaptable>(step: Step<P>, scheme: Scheme<P>): Float64Array {
  const { problem, stages } = step;
  const { mesh } = problem;
  const { values } = stages[stages.length - 1];
  const form = isFlowProblem(problem) ? flowForm(problem, values) : transportForm(problem, values);
  const squares = new Float64Array(mesh.cellCount).map((_, cell) => form.interior(cell, cellDiameter(mesh, cell)));
  addJumps(squares, mesh, form);
  // Corrections that have met a tolerance no longer change the solution.
  const before = scheme.iteration?.until ? values : (stages.at(-2)?.values ?? new Float64Array(values.length));
  if (scheme.added) addModelErrors(squares, problem, scheme.added, values, before);
  return squares;
}

function addJumps(squares: Float64Array, mesh: Mesh, form: StrongForm): void {
  const partner = new Map(Array.from(form.periodicPairs, (edge, k) => [edge, form.periodicPairs[k ^ 1]]));
  const fluxesOf = (edge: number, cell: number): ReturnType<StrongForm["fluxes"]> =>
    form.fluxes(cell, mesh.cellEdges.indexOf(edge, 3 * cell) - 3 * cell);
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    const [cell, neighbour] = mesh.edgeCells.subarray(2 * edge, 2 * edge + 2);
    const [natural, twin] = [form.natural.get(edge), partner.get(edge)];
    if (neighbour < 0 && !natural && twin === undefined) continue;
    const { flux, ds, basis } = fluxesOf(edge, cell);
    // The other side runs the other way, and its normal is opposite.
    const others = natural
      ? ds.map((_, q) => natural(basis, q).map((value) => -value))
      : (twin === undefined ? fluxesOf(edge, neighbour) : fluxesOf(twin, mesh.edgeCells[2 * twin])).flux.reverse();
    const jump = flux.reduce(
      (sum, own, q) => sum + ds[q] * own.reduce((total, value, c) => total + (value + others[q][c]) ** 2, 0),
      0,
    );
    for (const one of [cell, neighbour])
      if (one >= 0) squares[one] += jump * ds.reduce((length, part) => length + part);
  }
}

function addModelErrors(
  squares: Float64Array,
  problem: Adaptable,
  { alpha, subgrid }: NonNullable<Scheme<Adaptable>["added"]>,
  values: Float64Array,
  before: Float64Array,
): void {
  const [{ space, components }] = partsOf(problem);
  const [a, mu] = [alpha, subgrid?.coefficient ?? 0].map((coefficient) => {
    const sampled = sampleCells(problem.mesh, coefficient, 0, "added viscosity");
    return (cell: number) => (typeof sampled === "number" ? sampled : sampled[cell]);
  });
  const change = combine(new Float64Array(values.length), [1, -1], [values, before]);
  const basis = new CellValues(space, ruleFor(space));
  for (let cell = 0; cell < squares.length; cell++) {
    basis.setCell(cell).weight.forEach((weight, q) => {
      const eddy = mu(cell) ** 2 * squaredGradient(basis, q, before, components) ** (1 + (subgrid?.power ?? 1));
      squares[cell] += weight * (a(cell) ** 2 * squaredGradient(basis, q, change, components) + eddy);
    });
  }
}
