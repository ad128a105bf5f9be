import { equals, type Expression } from "../../expression/expression.js";
import { scalarLayout, scalarMatrix } from "../../fem/forms/compile.js";
import { cellData } from "../../fem/forms/data.js";
import type { Form } from "../../fem/forms/form.js";
import { assembleBlock, resident, type Resident } from "../../fem/forms/stored.js";
import { fieldValues, type Layout } from "../../fem/layout.js";
import { symbolicFactorisation } from "../../fem/sparsity.js";
import { periodicLeaders } from "../../fem/topology.js";
import { ReusedLu } from "../../linalg/reused-lu.js";
import { subspaceWithout } from "../../linalg/subspace.js";
import { flowIntegrand } from "./weak-form.js";

/** (αG, ∇v), where G is the L² projection of ∇u onto the pressure space. Its matrix is dense, and is never formed. */
export function largeScaleForm(layout: Layout, periodicPairs: Int32Array, alpha: Expression): Form {
  const [velocity, pressure] = layout.fields;
  const { space } = pressure;
  const n = space.nodeCount;
  const gradientMatrix = (factor: Expression): Resident =>
    resident(
      assembleBlock(layout, { integrand: flowIntegrand("factor * q * div(u)", { factor }) }, pressure, velocity),
      Math.max(velocity.end, 4 * n),
    );
  const plain = gradientMatrix(cellData(1));
  const weighted = equals(alpha, 1) ? plain : gradientMatrix(alpha);
  const free = subspaceWithout(n, [], periodicLeaders(space, periodicPairs));
  const mass = new ReusedLu(symbolicFactorisation(scalarLayout(space), free), "double");
  mass.factorise(scalarMatrix(space, "u * v"));
  return {
    kind: "matrix",
    add(residual, weight, u) {
      plain.x.set(fieldValues(velocity, u));
      plain.kernel.testGradient(...plain.at, plain.x.byteOffset, plain.y.byteOffset);
      const { kernel, at, x: G, y } = weighted;
      for (let i = 0; i < 4 * n; i += n) mass.solve(plain.y.subarray(i, i + n), G.subarray(i, i + n));
      y.set(fieldValues(velocity, residual));
      kernel.addGradientLoad(...at, weight, G.byteOffset, y.byteOffset);
      residual.set(fieldValues(velocity, y));
    },
  };
}
