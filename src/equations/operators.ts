import { deferred, type Form, term, type Terms } from "../correction/algebra/term.js";
import type { Blend } from "../correction/algebra/trajectory.js";
import { sampleCells } from "../fem/cell-coefficient.js";
import { eddyMatrix } from "../fem/eddy-viscosity.js";
import type { CellCoefficient } from "../fem/functions.js";
import type { Space } from "../fem/space.js";
import type { Csr } from "../linalg/csr.js";
import { oncePer } from "../memo.js";
import type { Mesh } from "../mesh/mesh.js";

/** The terms of any equation ∂u/∂t + A(u) = f. */
export interface Evolving {
  /** (u, v) */
  mass(u: Blend): Terms;
  /** (A(u) − f, v), with the data at the time of u: the whole equation but its time derivative. */
  spatial(u: Blend): Terms;
  /** @internal (u, v) and (∇u, ∇v), which give the norms of a solution. */
  readonly normForms: readonly [Form, Form];
}

/** An equation to which artificial viscosity can be added. */
export interface Diffusive extends Evolving {
  /** (α∇u, ∇v) */
  diffusion(alpha: CellCoefficient, u: Blend): Terms;
  /** (μ|∇w|ʳ∇u, ∇v), for a known w. */
  eddyDiffusion(subgrid: Subgrid, u: Blend, w: Blend): Terms;
}

export interface Subgrid {
  /** μ */
  readonly coefficient: CellCoefficient;
  /** r, which is 1 by default. */
  readonly power?: number;
}

/** @internal `formOf` applies a scalar matrix to the problem's fields, whose components are together at each node. */
export function eddyDiffusionOn(
  space: Space,
  components: number,
  formOf: (matrix: Csr) => Form,
): Diffusive["eddyDiffusion"] {
  const forms = oncePer(({ coefficient, power = 1 }: Subgrid): Form => {
    const mu = sampleCells(space.mesh, coefficient, 0, "subgrid coefficient");
    const given = oncePer((w: Float64Array) => formOf(eddyMatrix(space, mu, power, w, components)));
    return {
      linear: false,
      add: (residual, weight, u, time, [w] = []) => given(w).add(residual, weight, u, time),
      addJacobian: (jacobian, weight, u, time, [w] = []) => given(w).addJacobian?.(jacobian, weight, u, time),
    };
  });
  return (subgrid, u, w) => term(forms(subgrid), u, 1, [w]);
}

/** @internal A uniform coefficient only weights the plain form. One that varies has a form of its own. */
export function withCoefficient(
  mesh: Mesh,
  build: (alpha?: Float64Array) => Form,
  plain: Form = deferred(true, build),
): Diffusive["diffusion"] {
  const weighted = oncePer((alpha: Float64Array) => deferred(true, () => build(alpha)));
  return (alpha, u) => {
    const values = sampleCells(mesh, alpha, u.dt, "artificial viscosity");
    return typeof values === "number" ? term(plain, u, values) : term(weighted(values), u);
  };
}
