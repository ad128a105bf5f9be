// The flow along a wall beside published values: a flat plate, and a cylinder at a Reynolds number of 40.
import {
  alongSurface,
  galerkin,
  nameBoundaries,
  navierStokes,
  noSlip,
  outflow,
  rectangle,
  slip,
  solve,
  solveCase,
  velocity,
} from "defcor";
import { printTable } from "./measure.js";

/** Cf √Reₓ, from Blasius (1908), "Grenzschichten in Flüssigkeiten mit kleiner Reibung". */
const BLASIUS = 0.664115;

/** The plate runs from x = 0 to the outlet at 2. The cells shrink towards it and towards its leading edge. */
function plate(): void {
  const viscosity = 1e-5;
  const grid = rectangle({ x: [-1, 1], cells: [96, 36] });
  const vertices = grid.vertices.map((s, k) => (k % 2 === 0 ? 2 * s ** 3 : (4 * Math.expm1(10 * s)) / Math.expm1(10)));
  const mesh = nameBoundaries(
    { ...grid, vertices, boundaries: grid.boundaries.filter(({ name }) => name !== "bottom") },
    { ahead: (x, y) => y === 0 && x <= 0, plate: (x, y) => y === 0 && x >= 0 },
  );
  const boundary = { left: velocity([1, 0]), ahead: slip, plate: noSlip, top: outflow, right: outflow };
  const step = solve(navierStokes({ mesh, viscosity, degree: 3, boundary, initial: () => [1, 0] }), galerkin());
  const [{ points }] = alongSurface(step, "plate");
  const rows = [1e2, 1e3, 1e4, 1e5].map((reynolds) => {
    const { x, shear } = points.find((point) => point.x >= reynolds * viscosity) ?? points[0];
    const scaled = 2 * shear * Math.sqrt(x / viscosity);
    return [(x / viscosity).toFixed(0), scaled.toFixed(4), `${(100 * (scaled / BLASIUS - 1)).toFixed(2)}%`];
  });
  printTable(["Reₓ", "Cf √Reₓ", "Above Blasius"], rows);
}

const CYLINDER = `equation = "navier-stokes"
stream.speed = 1
mesh.holes.body = { shape = "circle", radius = 0.5 }
physics.viscosity = 0.025
analysis.stability = false
`;

async function cylinder(): Promise<void> {
  // Gautier, Biau and Lamballais (2013), "A reference solution of the flow over a circular cylinder at Re = 40".
  const rows = [["Gautier et al.", "126.39", "2.236"]];
  for (const set of [{}, { "stream.angle": 130 }, { "mesh.refine": 1 }] as Record<string, number>[]) {
    const { separationAngle = NaN, wakeLength = NaN } = (await solveCase(CYLINDER, { set })).forces?.body ?? {};
    rows.push([Object.entries(set).flat().join(" = ") || "default", separationAngle.toFixed(2), wakeLength.toFixed(3)]);
  }
  printTable(["Cylinder", "Separation angle", "Wake length"], rows);
}

export async function surfaces(): Promise<void> {
  plate();
  await cylinder();
}
