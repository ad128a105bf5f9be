import { probeGoal } from "../../../adapt/goals.js";
import { fieldOf } from "../../../analysis/fields.js";
import { fieldErrors, stageGaps } from "../../../analysis/norms.js";
import { fieldProbe } from "../../../analysis/probes.js";
import { weakForm, type WeakForm } from "../../../equations/weak-form/problem.js";
import { undetermined } from "../../../equations/weak-form/structure.js";
import { steadyPart } from "../../../fem/forms/strong.js";
import { RATE, symbolsOf } from "../../../fem/forms/symbols.js";
import { valuesPerCell } from "../../../fem/layout.js";
import { transfer } from "../../../fem/transfer.js";
import type { Mesh } from "../../../mesh/mesh.js";
import { exactField } from "../../document/functions.js";
import type { Pair } from "../../document/schema.js";
import { Scope } from "../../document/scope.js";
import { namedMesh, periodicNames } from "../../mesh/boundaries.js";
import { readCaseMesh } from "../../mesh/mesh.js";
import { combine, findStep, type Monitor, normMonitor } from "../../results/monitor.js";
import { type Equation, member, type Model, ofEveryStage } from "../equation.js";
import { forceMonitor } from "../navier-stokes/forces.js";
import { readScheme } from "../scheme.js";
import { fieldsIn, weakFormOptionsIn } from "./options.js";
import { WEAK_FORM_SCHEMES, weakFormSchema, type WeakFormSpec } from "./schema.js";

export const weakFormCase: Equation<WeakFormSpec> = {
  schema: weakFormSchema,
  schemes: Object.keys(WEAK_FORM_SCHEMES),
  parameters: () => ({}),
  exactFields: ({ exact }, scope) =>
    Object.fromEntries(Object.entries(exact).map(([name, value]) => [name, exactField(scope, value)])),

  async model(spec, context) {
    const { scope, loadMesh } = context;
    const { scheme, setup } = readScheme(WEAK_FORM_SCHEMES, spec.scheme, scope);
    if (spec.scheme.degree) scope.note(["scheme", "degree"], "not used, since each field has its own.");
    const { options, exact } = weakFormOptionsIn(spec, context);
    const declared = Object.values(fieldsIn(spec, scope));
    const perCell = declared.reduce((sum, { components, degree }) => sum + components * valuesPerCell(degree), 0);
    const bare = await readCaseMesh(spec.mesh, scope, loadMesh, periodicNames(spec.boundary), perCell);
    const stages = scheme.corrections + 1;
    const { isSteady } = scope;

    function on(mesh: Mesh): Model {
      const problem = scope.document.blame(["boundary"], () => weakForm({ ...options, mesh }));
      const { fields } = problem.layout;
      if (isSteady) checkSteadyTerms(problem, scope);
      if (
        !isSteady &&
        !symbolsOf(...problem.equation.map(({ integrand }) => integrand)).some(({ slot }) => slot === RATE)
      )
        scope.note(["time"], "no term holds ddt, so each step solves a steady problem.");
      for (const name of problem.gauged)
        scope.notes.add(`The terms leave a constant in ${name} free, so it is given with zero mean.`);
      const { space } = fields.reduce((best, field) => (field.space.degree > best.space.degree ? field : best));
      const solution = fields.map(({ name }) => {
        const own = exact?.get(name);
        return own && { ...own, isGauged: problem.gauged.includes(name) };
      });
      const hasPressure = fields.some(({ isMultiplier }) => isMultiplier);
      return {
        on,
        members: [member(problem, scheme)],
        mesh,
        space,
        unknowns: problem.size,
        scheme: { ...setup, degree: space.degree },
        boundaries: Object.entries(problem.conditions).flatMap(([of, own]) =>
          own.map((one) => (fields.length > 1 ? { ...one, of } : one)),
        ),
        monitor: combine([
          forceMonitor(spec.forces, (boundary) => ({ flow: problem, boundary }), context),
          { columns: [], measure: () => [], results: () => ({ probes: {} }) },
          ...Object.entries(spec.probes).map(([name, place]) => fieldMonitor(problem, name, place, scope)),
          normMonitor({ key: ["errors"], count: exact ? stages : 0, hasPressure, isSteady }, (state) => [
            fieldErrors(findStep(state, problem), solution),
          ]),
          normMonitor({ key: ["estimates"], count: stages - 1, isSteady }, (state) => [
            stageGaps(findStep(state, problem)),
          ]),
        ]),
        fields: (state) =>
          ofEveryStage(stages, (stage) =>
            fields.map(({ name, space: own, components }) => ({
              name,
              components: components as 1 | 2,
              values: transfer(own, fieldOf(findStep(state, problem), name, stage), space, components),
            })),
          ),
      };
    }
    // A multiplier must be free to jump across a wall, but a field that has no value there must stay continuous.
    function isWall(line: string, mesh: Mesh): boolean {
      const { fields } = scope.document.blame(["boundary"], () => weakForm({ ...options, mesh })).layout;
      const others = fields.filter(({ isMultiplier }) => !isMultiplier);
      return others.length < fields.length && others.every(({ name }) => name in spec.boundary[line]);
    }
    return on(namedMesh(bare, spec.boundary, scope, isWall));
  },
};

function checkSteadyTerms({ equation, layout }: WeakForm, { document }: Scope): void {
  const steady = equation.map((integral) => ({ ...integral, integrand: steadyPart(integral.integrand) }));
  layout.fields.forEach((field, i) => {
    const missing = undetermined(steady, field, i);
    if (missing)
      throw document.error(
        ["fields", field.name],
        `no term determines it in a steady case, since ${missing} appears only with ddt. Add [time], or such a term.`,
      );
  });
}

function fieldMonitor(problem: WeakForm, name: string, [x, y]: Pair, scope: Scope): Monitor {
  const key = ["probes", name];
  const point = [scope.number(x), scope.number(y)] as const;
  const read = scope.document.blame(key, () => fieldProbe(problem, point));
  const fields = problem.layout.fields.map(({ name: field, components }) => ({
    field,
    columns: components === 1 ? [[...key, "values", field]] : ["0", "1"].map((c) => [...key, "values", field, c]),
  }));
  return {
    columns: fields.flatMap(({ columns }) => columns),
    goals: fields.flatMap(({ field, columns }) =>
      columns.map((column, c) => [column, probeGoal(point, columns.length === 1 ? field : `${field}[${c}]`)] as const),
    ),
    measure: (state) => Object.values(read(findStep(state, problem))).flat(),
    results(history) {
      const finals = fields.map(({ field, columns }) => [
        field,
        columns.length === 1 ? history.final(columns[0]) : columns.map((column) => history.final(column)),
      ]);
      return { probes: { [name]: { point, values: Object.fromEntries(finals) } } };
    },
  };
}
