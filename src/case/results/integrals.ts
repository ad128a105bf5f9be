import { integralGoal } from "../../adapt/goals.js";
import { selectStage } from "../../analysis/fields.js";
import { FLOW_INTEGRALS, integralOver } from "../../analysis/integrals.js";
import { isFlow } from "../../equations/navier-stokes/flow.js";
import type { FiniteElementProblem } from "../../equations/problem.js";
import { formFrom } from "../../equations/user-form.js";
import type { CommonSpec } from "../document/common.js";
import { formSource, type FormSpec } from "../document/forms.js";
import { NOT_FINITE_ADVICE } from "../document/scope.js";
import type { Context, Model } from "../equations/equation.js";
import { combine, findStep, type Monitor, peaks } from "./monitor.js";

/** Adds the case's [integrals] to what a model measures, on every mesh. */
export function withIntegrals(model: Model, specs: CommonSpec["integrals"], context: Context): Model {
  const monitors = Object.entries(specs).flatMap(([name, spec]) =>
    spec === false ? [] : integralMonitor(model, name, spec, context),
  );
  if (monitors.length === 0) return model;
  const { on } = model;
  return {
    ...model,
    monitor: combine([model.monitor, ...monitors]),
    on: on && ((mesh) => withIntegrals(on(mesh), specs, context)),
  };
}

function integralMonitor(
  { members }: Model,
  name: string,
  spec: FormSpec | true,
  { scope, statisticsFrom }: Context,
): Monitor {
  const { document } = scope;
  const key = ["integrals", name];
  const problems = members.map(([problem]) => problem as FiniteElementProblem);
  const own =
    spec === true && isFlow(problems[0]) && Object.hasOwn(FLOW_INTEGRALS, name) ? FLOW_INTEGRALS[name] : undefined;
  const source = spec === true ? own : formSource(spec, scope);
  if (!source)
    throw document.error(
      key,
      `give its integrand in quotes. Only a flow's ${Object.keys(FLOW_INTEGRALS).join(", ")} are built in.`,
    );

  // A flow and its scalar share a mesh, and are integrated together. Two fluids are summed.
  const groups = [...new Set(problems.map(({ mesh }) => mesh))].map((mesh) =>
    problems.filter((problem) => problem.mesh === mesh),
  );
  if (groups.length > 1 && "on" in source && source.on !== undefined)
    throw document.error(
      [...key, "on"],
      "an integral over a boundary does not serve two fluids. Use [forces], or remove this.",
    );
  const parts = groups.map((group) => ({ group, integrate: integralOver(group, source) }));
  return {
    columns: [key],
    goals: problems.length === 1 && !own?.isNorm ? [[key, integralGoal(formFrom(source))]] : [],
    measure(state) {
      const values = parts.map(({ group, integrate }) =>
        integrate(
          state[0].time,
          group.map((problem) => selectStage(findStep(state, problem))),
        ),
      );
      const sum = values.reduce((a, b) => a + b);
      if (!Number.isFinite(sum))
        throw document.error(key, `it is not finite at t = ${state[0].time}. ${NOT_FINITE_ADVICE}`);
      return [own?.isNorm ? Math.sqrt(sum) : sum];
    },
    results: (history) => ({ integrals: { [name]: peaks(history.since(key, statisticsFrom)) } }),
  };
}
