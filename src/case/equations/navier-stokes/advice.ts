// Notes on cases that run, but may not mean what they say.
import type { Flow, FlowOptions } from "../../../equations/navier-stokes/flow.js";
import { InputError } from "../../../errors.js";
import type { Vector2, VectorFunction } from "../../../fem/functions.js";
import { tracePoint } from "../../../fem/trace.js";
import { DEGREE } from "../../../mesh/geometry/curve.js";
import type { Key } from "../../document/key.js";
import type { Context } from "../equation.js";

/** An inflow has a direction if its mean velocity is this fraction of its mean speed. */
const COHERENCE = 0.9;
const LEAST_ANGLE = 0.5 * DEGREE;
/** A part of a vector below this fraction of it is rounding error. */
const NOISE = 1e-6;

const rounded = (value: number): number => Number(value.toPrecision(6));

/** The sum of the data at a few times of the run. Data that are not finite are left for the run to report. */
function sample(data: VectorFunction, x: number, y: number, { time }: Context): Vector2 {
  try {
    const values = [0.3, 0.7, 1].map((share) => data(x, y, share * (time?.end ?? 0)));
    return values.reduce(([a, b], [u, v]) => [a + u, b + v]);
  } catch (error) {
    if (error instanceof InputError) return [0, 0];
    throw error;
  }
}

/** The unit vector along which the given velocities bring the fluid in, if they agree on one. */
function inflowDirection({ patches, velocitySpace }: Flow, context: Context): Vector2 | undefined {
  let [sumX, sumY, speed] = [0, 0, 0];
  for (const { type, velocity, edges } of patches) {
    if (type !== "velocity" || !velocity) continue;
    for (const edge of edges) {
      const { x, y, nx, ny, ds } = tracePoint(velocitySpace, edge, 0.5);
      const [u, v] = sample(velocity, x, y, context);
      const entering = -(u * nx + v * ny) * ds;
      if (entering <= 1e3 * NOISE * Math.hypot(u, v) * ds) continue;
      [sumX, sumY, speed] = [sumX + entering * u, sumY + entering * v, speed + entering * Math.hypot(u, v)];
    }
  }
  const length = Math.hypot(sumX, sumY);
  return length > COHERENCE * speed ? [sumX / length, sumY / length] : undefined;
}

export function noteDragDirection(flow: Flow, key: Key, [dx, dy]: Vector2, context: Context): void {
  const inflow = flow.frame || flow.mesh.isAxisymmetric ? undefined : inflowDirection(flow, context);
  if (!inflow) return;
  const angle = Math.abs(Math.atan2(dx * inflow[1] - dy * inflow[0], dx * inflow[0] + dy * inflow[1]));
  if (angle < LEAST_ANGLE) return;
  context.scope.note(
    key,
    `the inflow is at ${Number((angle / DEGREE).toPrecision(3))}° to the drag. For the drag and the lift along and ` +
      `across it, set direction = [${inflow.map((part) => Number(part.toFixed(6))).join(", ")}].`,
  );
}

/** An outflow holds the pressure level, so a force along it drives fluid out at one end and in at the other. */
export function noteHydrostatics(flow: Flow, force: FlowOptions["force"], context: Context): void {
  if (!force) return;
  for (const { type, name, edges } of flow.patches) {
    if (type !== "outflow" && type !== "stable-outflow") continue;
    const points = Array.from(edges, (edge) => tracePoint(flow.velocitySpace, edge, 0.5));
    const forces = points.map(({ x, y }) => sample(force, x, y, context));
    const isAlong = ([fx, fy]: Vector2, k: number): boolean =>
      Math.abs(fx * points[k].ny - fy * points[k].nx) > NOISE * Math.hypot(fx, fy);
    if (!forces.some(isAlong)) continue;
    const [{ x, y, nx, ny }] = points;
    const isUniform = forces.every(([fx, fy]) => fx === forces[0][0] && fy === forces[0][1]);
    const isStraight = points.every((point) => Math.hypot(point.nx - nx, point.ny - ny) < NOISE);
    const [fx, fy] = force(x, y, 0);
    const isSteady = Math.hypot(3 * fx - forces[0][0], 3 * fy - forces[0][1]) <= NOISE * Math.hypot(fx, fy);
    const traction = [nx, ny].map((n) => (Math.abs(n) < NOISE ? "0" : `"${linear(-n * fx, -n * fy)}"`));
    const remedy =
      isUniform && isStraight && isSteady
        ? `traction = [${traction.join(", ")}]`
        : "traction = −p n, for the pressure p whose gradient is the force";
    context.scope.note(
      ["boundary", name],
      "the body force acts along this outflow, which has no hydrostatic pressure to hold it, so fluid may be drawn " +
        `in. For an outlet into the same fluid at rest, give ${remedy}.`,
    );
  }
}

function linear(a: number, b: number): string {
  const terms = [a && `${rounded(a)}*x`, b && `${rounded(b)}*y`].filter(Boolean);
  return terms.join(" + ").replace("+ -", "- ");
}
