import { requireWhole } from "../../arguments.js";
import { term } from "../../correction/algebra/term.js";
import { InputError } from "../../errors.js";
import { stiffnessMatrix } from "../../fem/matrices.js";
import type { Mesh } from "../../mesh/mesh.js";
import { matrixForm, type Mixing } from "../scalar/forms.js";
import { layoutOf } from "../scalar/layout.js";
import { type ScalarData, type ScalarProblem, scalarProblem } from "../scalar/problem.js";
import { differenced, type PointFunction, reactionForm } from "./reaction.js";

export interface Species extends ScalarData {
  /** Its diffusivity or, with cross-diffusion, its row of the matrix M. */
  readonly diffusivity: number | readonly number[];
}

export interface ReactionDiffusionOptions {
  /** A mesh of triangles, or an `interval`. */
  readonly mesh: Mesh;
  /** 1 to 4, and 2 by default. */
  readonly degree?: number;
  readonly species: readonly Species[];
  /** The rate R at which each species is produced. */
  readonly reaction?: PointFunction;
  /** @internal Its exact derivatives, and whether they are the same at all times and for all u. */
  readonly slopes?: { readonly at: PointFunction; readonly areConstant: boolean };
  /** @internal Whether the Robin coefficients are the same at all times. */
  readonly constantInTime?: boolean;
}

/** ∂u/∂t = MΔu + R(u) + f, for one species or several. */
export function reactionDiffusion(options: ReactionDiffusionOptions): ScalarProblem {
  const { mesh, degree = 2, species, reaction, slopes, constantInTime = false } = options;
  const M = species.map(({ diffusivity }, c) =>
    typeof diffusivity === "number" ? species.map((_, d) => (c === d ? diffusivity : 0)) : diffusivity,
  );
  checkDiffusivities(M);
  requireWhole("degree", degree, 1, 4);
  const layout = layoutOf(mesh, degree, species.length);
  const diffusion = matrixForm(layout, M, true, () => stiffnessMatrix(layout.space));
  const production =
    reaction &&
    reactionForm(layout, reaction, slopes?.at ?? differenced(reaction, layout.count), slopes?.areConstant ?? false);
  return scalarProblem(layout, species, constantInTime, (u) => [
    term(diffusion, u),
    production ? term(production, u, -1) : [],
  ]);
}

/** Elimination on the symmetric part finds a negative pivot if some mixture would diffuse backwards. */
function checkDiffusivities(M: Mixing): void {
  if (M.length === 0 || M.some((row) => row.length !== M.length || !row.every(Number.isFinite))) {
    throw new InputError("Give at least one species, each with a finite diffusivity or with one for every species.");
  }
  const S = M.map((row, c) => row.map((entry, d) => (entry + M[d][c]) / 2));
  S.forEach((pivotRow, k) => {
    const pivot = pivotRow[k];
    if (pivot < 0 || (pivot === 0 && pivotRow.slice(k).some((entry) => entry !== 0))) {
      throw new InputError("The diffusivities must be 0 or more, and must outweigh any cross-diffusion.");
    }
    for (const row of pivot > 0 ? S.slice(k + 1) : []) {
      const factor = row[k] / pivot;
      pivotRow.forEach((entry, d) => (row[d] -= factor * entry));
    }
  });
}
