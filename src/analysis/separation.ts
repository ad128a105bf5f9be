import type { Step } from "../correction/algebra/step.js";
import type { Flow } from "../equations/navier-stokes/flow.js";
import { EdgeValues, zeroJet } from "../fem/cell-values.js";
import type { Vector2 } from "../fem/functions.js";
import { tracePoint } from "../fem/trace.js";
import { findBoundary } from "../mesh/boundaries.js";
import { selectStage } from "./fields.js";

/** Points of a wall by rising x. */
export interface WallPoints {
  /** Where the flow along the wall converges, and leaves it. */
  readonly separation: Vector2[];
  /** Where it arrives, and divides. */
  readonly reattachment: Vector2[];
}

/** A shear stress below this fraction of the wall's greatest is treated as zero. */
const NOISE = 1e-9;

/** Where the shear stress on a wall changes sign. It is averaged over each edge, and interpolated between edges. */
export function separationPoints(step: Step<Flow>, boundary: string | number, stage?: number): WallPoints {
  const { mesh, velocitySpace: space } = step.problem;
  const { values } = selectStage(step, stage);
  const count = space.element.degree;
  const onEdge = new EdgeValues(space, count);
  const u = zeroJet();
  const v = zeroJet();
  const edges = Array.from(findBoundary(mesh, boundary).members, (edge) => {
    const basis = onEdge.setEdge(edge);
    let shear = 0;
    let length = 0;
    for (let q = 0; q < count; q++) {
      const [nx, ny] = onEdge.planeNormal.subarray(2 * q);
      basis.evaluate(u, q, values, 0, 2);
      basis.evaluate(v, q, values, 1, 2);
      // The velocity along the edge, which runs as (−ny, nx), differentiated into the fluid.
      shear += (ny * (u.dx * nx + u.dy * ny) - nx * (v.dx * nx + v.dy * ny)) / Math.hypot(nx, ny);
      length += Math.hypot(nx, ny);
    }
    return { edge, length, shear: shear / length };
  });
  const leaving = new Map(edges.map((one) => [mesh.edges[2 * one.edge], one]));
  const noise = NOISE * edges.reduce((most, { shear }) => Math.max(most, Math.abs(shear)), 0);
  const found: WallPoints = { separation: [], reattachment: [] };
  for (const here of edges) {
    const next = leaving.get(mesh.edges[2 * here.edge + 1]);
    if (!next || here.shear > 0 === next.shear > 0 || Math.abs(here.shear - next.shear) <= noise) continue;
    const past = ((here.length + next.length) / 2) * (here.shear / (here.shear - next.shear)) - here.length / 2;
    const { x, y } =
      past < 0
        ? tracePoint(space, here.edge, 1 + past / here.length)
        : tracePoint(space, next.edge, past / next.length);
    found[here.shear > 0 ? "separation" : "reattachment"].push([x, y]);
  }
  for (const points of [found.separation, found.reattachment]) points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return found;
}
