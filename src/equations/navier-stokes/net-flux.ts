import { InputError } from "../../errors.js";
import { EdgeValues, zeroJet } from "../../fem/cell-values.js";
import { FreeConstant } from "../../fem/free-constant.js";
import type { Space } from "../../fem/space.js";
import { describePoints } from "../../mesh/describe.js";
import { describeSeams } from "../../mesh/seams.js";
import type { FlowPatch } from "./patches.js";

/** A net flux above this fraction of the inflow, beyond what interpolation explains, is an error in the data. */
const IMBALANCE = 1e-3;
const FLUX_POINTS = 8;

/** Returns a function that refuses boundary velocities which do not balance in an enclosure. Its x holds their interpolant. */
export function netFluxCheck(
  space: Space,
  patches: readonly FlowPatch[],
  enclosures: FreeConstant,
): (x: Float64Array, time: number) => void {
  const { edges: vertices, edgeCells } = space.mesh;
  const onEdge = new EdgeValues(space, FLUX_POINTS);
  const { normal } = onEdge;
  const jet = zeroJet();

  /** The flux of the given velocities, and an estimate of its discretisation error. */
  function measure(piece: number, x: Float64Array, time: number): Record<"inflow" | "outflow" | "uncertainty", number> {
    const flux = { inflow: 0, outflow: 0, uncertainty: 0 };
    for (const { velocity, edges, type } of patches) {
      if (!velocity || type === "no-slip") continue;
      for (const edge of edges) {
        if (enclosures.pieceOf[vertices[2 * edge]] !== piece || edgeCells[2 * edge + 1] >= 0) continue;
        const values = onEdge.setEdge(edge);
        let given = 0;
        let interpolated = 0;
        for (let q = 0; q < FLUX_POINTS; q++) {
          const [u, v] = velocity(values.x[q], values.y[q], time);
          const nx = normal[2 * q];
          const ny = normal[2 * q + 1];
          given += u * nx + v * ny;
          interpolated += values.evaluate(jet, q, x, 0, 2).value * nx + values.evaluate(jet, q, x, 1, 2).value * ny;
          flux.uncertainty += 1e-6 * Math.hypot(u, v) * Math.hypot(nx, ny);
        }
        flux[given > 0 ? "outflow" : "inflow"] += Math.abs(given);
        flux.uncertainty += Math.abs(given - interpolated);
      }
    }
    return flux;
  }

  return (x, time) => {
    for (const { id } of enclosures.pieces) {
      const { inflow, outflow, uncertainty } = measure(id, x, time);
      if (Math.abs(inflow - outflow) <= IMBALANCE * inflow + uncertainty) continue;
      const [net, entering, leaving, t] = [inflow - outflow, inflow, outflow, time].map((v) =>
        Number(v.toPrecision(4)),
      );
      const { mesh } = space;
      const isCutOff = enclosures.pieceOf.some((piece) => piece !== id);
      const walls = patches.flatMap(({ edges, isDefault }) => (isDefault ? [...edges] : []));
      const remedy = isCutOff
        ? (describeSeams(mesh, Int32Array.from(walls)) ??
          `Walls cut the piece at ${describePoints(mesh.vertices, [id])} off from the rest of the mesh. Balance its flux, or give it an outflow.`)
        : "Balance the flux, or make one boundary an outflow.";
      throw new InputError(
        `The flow is enclosed, but its boundary velocities bring in a net flux of ${net}${t > 0 ? ` at t = ${t}` : ""} ` +
          `(${entering} in, ${leaving} out). ${remedy}`,
      );
    }
  };
}
