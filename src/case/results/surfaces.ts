import { selectStage } from "../../analysis/fields.js";
import { alongSurface } from "../../analysis/surface.js";
import { isTwoSided } from "../../analysis/wall-loads.js";
import { wakeOf } from "../../analysis/wake.js";
import type { Flow } from "../../equations/navier-stokes/flow.js";
import type { Vector2 } from "../../fem/functions.js";
import { sweep } from "../../mesh/axis.js";
import { findBoundary } from "../../mesh/boundaries.js";
import { place, turn } from "../../mesh/placement.js";
import type { Table } from "../document/key.js";
import { findStep, type Monitor, type State } from "./monitor.js";

/** An entry of a flow's [forces], with the scales of its coefficients. */
export interface Surface {
  readonly name: string;
  readonly flow: Flow;
  readonly boundary: string;
  readonly direction: Vector2;
  readonly speed: number;
  readonly pressure: number;
}

export interface SurfaceTable {
  readonly header: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

/** The paths, under an entry of the forces, of the numbers that `wakeResults` may give. */
export const WAKE_PATHS: readonly string[] = [
  "separationAngle",
  "wakeLength",
  ...["upper", "lower"].flatMap((side) => ["angle", "x", "y"].map((name) => `separation.${side}.${name}`)),
];

function oneSided({ surfaces = [] }: Monitor): Surface[] {
  return surfaces.filter(
    ({ flow: { mesh }, boundary }) => !findBoundary(mesh, boundary).members.some((edge) => isTwoSided(mesh, edge)),
  );
}

/** The separation and the wake of each body, in the steady or the mean flow. */
export function wakeResults(monitor: Monitor, mean: State): Table {
  const wakes = oneSided(monitor).flatMap(({ name, flow, boundary, direction }) => {
    const wake = flow.frame ? undefined : wakeOf(findStep(mean, flow), boundary, { direction });
    return wake ? [[name, wake] as const] : [];
  });
  return wakes.length > 0 ? { forces: Object.fromEntries(wakes) } : {};
}

/** The coefficients along each body, by its name: at the end and, where that is known, in the mean. */
export function surfaceTables(monitor: Monitor, final: State, mean?: State): Map<string, SurfaceTable> {
  const header = ["piece", "s", "x", "y", "nx", "ny", "ds", "Cp", "Cf", "vorticity"];
  if (mean) header.push("meanCp", "meanCf", "meanVorticity");
  const tables = oneSided(monitor).map(({ name, flow, boundary, direction, speed, pressure: reference }) => {
    const dynamic = (speed * speed) / 2;
    const states = [final, ...(mean ? [mean] : [])].map((state) =>
      alongSurface(findStep(state, flow), boundary, { direction }),
    );
    const step = findStep(final, flow);
    const placement = flow.frame?.at(step.time, selectStage(step).values);
    const rows = states[0].flatMap(({ points }, piece) =>
      points.map(({ s, x, y, nx, ny, ds }, i) => {
        const flows = states.flatMap((pieces) => {
          const { pressure, shear, vorticity } = pieces[piece].points[i];
          return [(pressure - reference) / dynamic, shear / dynamic, vorticity];
        });
        const where = placement ? [...place(placement, [x, y]), ...turn(placement, [nx, ny])] : [x, y, nx, ny];
        return [piece, s, ...where, ds * sweep(flow.mesh, y), ...flows];
      }),
    );
    return [name, { header, rows }] as const;
  });
  return new Map(tables);
}
