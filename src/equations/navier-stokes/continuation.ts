// Continuation in a flow's viscosity, and what it says when it fails.
import type { Continuation } from "../../correction/algebra/problem.js";
import { CellMap } from "../../fem/cell-map.js";
import { nodesOn } from "../../fem/space.js";
import { maxNorm } from "../../linalg/vector.js";
import { splitAtAxis, standsOnAxis } from "../../mesh/axis.js";
import { type Point, signedArea } from "../../mesh/geometry/curve.js";
import { boundaryLoops } from "../../mesh/loops.js";
import { meshExtent } from "../../mesh/measure.js";
import { resolutionGauges } from "../stabilisation/resolution.js";
import type { Flow } from "./flow.js";

/** A cell oscillates if its Péclet number |b|ℓ/2ν and its roughness are above 1. Fewer than this are a singular corner. */
const FEWEST_CELLS = 5;

const rounded = (value: number): number => Number(value.toPrecision(3));

export function reynoldsContinuation(
  viscosity: number,
  diffusion: Continuation["diffusion"],
  flow: () => Flow,
): Continuation {
  return {
    viscosity,
    diffusion,
    describe(share, values) {
      const { speed, length } = flowScales(flow(), values);
      const reynolds = (speed * length) / viscosity;
      const [reached, wanted, U, L] = [share * reynolds, reynolds, speed, length].map(rounded);
      return (
        `Continuation reached a Reynolds number of ${reached}, of the ${wanted} asked for (speed ${U}, length ${L}).` +
        coarsePlace(flow(), share, values)
      );
    },
    advice:
      'Refine the mesh, and any wake as far as the outlet, or add artificial viscosity, as the scheme "auto" does. If that ' +
      "does not help there may be no steady flow, so solve in time.",
  };
}

/** The size of the largest body and the speed given around it or, without a body, those of the domain. */
function flowScales(
  { mesh, velocitySpace, discretisation }: Flow,
  values: Float64Array,
): Record<"speed" | "length", number> {
  const walls = boundaryLoops(mesh)
    .flatMap((loop) => splitAtAxis(mesh, loop))
    .map((edges) => {
      const ends = (end: 0 | 1): Point[] =>
        edges.map((edge) => mesh.edges[2 * edge + end]).map((v) => [mesh.vertices[2 * v], mesh.vertices[2 * v + 1]]);
      const image = standsOnAxis(mesh, edges) ? ends(1).map(([x, y]): Point => [x, -y]) : [];
      const points = [...ends(0), ...image.reverse()];
      return { edges, points, isBody: signedArea(points) < 0 };
    });
  const farthest = (points: Point[], [x, y]: Point): Point =>
    points.reduce((a, b) => (Math.hypot(b[0] - x, b[1] - y) > Math.hypot(a[0] - x, a[1] - y) ? b : a));
  const lengths = walls
    .filter(({ isBody }) => isBody)
    .map(({ points }) => {
      const tip = farthest(points, points[0]);
      const tail = farthest(points, tip);
      return Math.hypot(tail[0] - tip[0], tail[1] - tip[1]);
    });
  const given = new Float64Array(values.length);
  discretisation.impose(given, 0);
  let outer = 0;
  for (const { edges } of walls.filter(({ isBody }) => !isBody))
    for (const node of nodesOn(velocitySpace, edges))
      outer = Math.max(outer, Math.hypot(given[2 * node], given[2 * node + 1]));
  const { x, y } = meshExtent(mesh);
  return {
    speed: outer || maxNorm(given) || maxNorm(values, 0, 2 * velocitySpace.nodeCount),
    length: lengths.length > 0 ? Math.max(...lengths) : Math.min(x[1] - x[0], y[1] - y[0]),
  };
}

/** Words for the place where the solution that was reached oscillates most, if it does so. */
function coarsePlace(flow: Flow, share: number, values: Float64Array): string {
  const { roughness, error, transport } = resolutionGauges(flow)[0](values, 0);
  const peclet = (cell: number): number => (share * transport[cell]) / (2 * flow.viscosity);
  const cells = Array.from(error.keys()).filter((cell) => peclet(cell) > 1 && roughness[cell] > 1);
  if (cells.length < FEWEST_CELLS) return "";
  const worst = cells.reduce((a, b) => (error[b] > error[a] ? b : a));
  const { x, y } = new CellMap(flow.mesh).setCell(worst).at(1 / 3, 1 / 3);
  return (
    ` The mesh is too coarse for that flow, which oscillates in ${cells.length} cells, most near (${rounded(x)}, ${rounded(y)}), ` +
    `where their Péclet number is ${rounded(peclet(worst))}.`
  );
}
