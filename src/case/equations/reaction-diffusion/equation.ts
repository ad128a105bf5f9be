import { scalarFields } from "../../../analysis/scalars.js";
import { reactionDiffusion } from "../../../equations/reaction-diffusion/problem.js";
import { valuesPerCell } from "../../../fem/layout.js";
import { exactField } from "../../document/functions.js";
import { Formula } from "../../document/schema.js";
import { namedMesh, periodicNames } from "../../mesh/boundaries.js";
import { readCaseMesh } from "../../mesh/mesh.js";
import { findStep } from "../../results/monitor.js";
import { type Equation, member, ofEveryStage } from "../equation.js";
import { scalarMonitor } from "../scalar/monitors.js";
import { readScheme } from "../scheme.js";
import { REACTION_SCHEMES, reactionSchema, type ReactionSpec } from "./schema.js";
import { optionalPerSpecies, readSpeciesNames } from "./species.js";
import { readSystem } from "./system.js";

export const reactionDiffusionCase: Equation<ReactionSpec> = {
  schema: reactionSchema,
  schemes: Object.keys(REACTION_SCHEMES),
  parameters: () => ({}),

  exactFields(spec, scope) {
    const names = readSpeciesNames(spec, scope);
    const formulas = optionalPerSpecies(spec.exact?.value, names, ["exact", "value"], scope);
    return Object.fromEntries(names.map((name, c) => [name, exactField(scope, formulas[c])]));
  },

  async model(spec, { scope, loadMesh, start }) {
    const { scheme, setup } = readScheme(REACTION_SCHEMES, spec.scheme, scope);
    const { degree } = setup;
    const names = readSpeciesNames(spec, scope);
    const { options, exact } = readSystem(spec, names, scope, start);
    const perCell = names.length * valuesPerCell(degree);
    const mesh = namedMesh(
      await readCaseMesh(spec.mesh, scope, loadMesh, periodicNames(spec.boundary), perCell),
      spec.boundary,
      scope,
      (line) =>
        Boolean(spec.boundary[line].flux ?? spec.boundary[line].robin) &&
        names.every((name) => hasCondition(spec.boundary[line], name)),
    );
    const stages = scheme.corrections + 1;
    const isSystem = names.length > 1;
    const problem = scope.document.blame(["physics"], () => reactionDiffusion({ ...options, mesh, degree }));
    return {
      members: [member(problem, scheme)],
      mesh,
      scalar: isSystem ? undefined : (state) => findStep(state, problem),
      space: problem.space,
      unknowns: mesh.isInterval ? names.length * (1 + (degree * mesh.cellCount) / 2) : problem.size,
      scheme: setup,
      boundaries: problem.conditions.flatMap((own, c) => own.map((one) => (isSystem ? { ...one, of: names[c] } : one))),
      monitor: scalarMonitor(
        problem,
        { probes: spec.probes, exact, stages, names: isSystem ? names : undefined },
        scope,
      ),
      fields: (state) =>
        ofEveryStage(stages, (stage) =>
          scalarFields(findStep(state, problem), stage).map((values, c) => ({ name: names[c], components: 1, values })),
        ),
    };
  },
};

function hasCondition({ value, flux, robin }: ReactionSpec["boundary"][string], species: string): boolean {
  return [value, flux, robin].some(
    (given) => given && (given instanceof Formula || Array.isArray(given) || species in given),
  );
}
