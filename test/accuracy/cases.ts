import { expect } from "vitest";

/** c = sin 3x · exp y · cos t, carried and diffused. */
export const SCALAR = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { diffusivity = 0.1, velocity = [1, 0.5] }
exact = { value = "sin(3*x)*exp(y)*cos(t)" }
probes = { a = [0.3, 0.4] }
accuracy.c = { quantity = "probes.a.value", tolerance = 1e-4 }
`;
export const scalarAt = (t) => Math.sin(0.9) * Math.exp(0.4) * Math.cos(t);
export const IN_TIME = { time: { end: 1, steps: 10 } };

const LAMBDA = 20 - Math.hypot(20, 2 * Math.PI);
export const KOVASZNAY = `equation = "navier-stokes"
constants = { lambda = ${LAMBDA} }
mesh = { shape = "rectangle", x = [-0.5, 1], y = [-0.5, 0.5], cells = [3, 3] }
physics = { viscosity = 0.025 }
probes = { a = [0.2, 0.1] }
exact.velocity = ["1 - exp(lambda*x)*cos(2*pi*y)", "lambda/(2*pi)*exp(lambda*x)*sin(2*pi*y)"]
exact.pressure = "(1 - exp(2*lambda*x))/2"
accuracy.u = { quantity = "probes.a.velocity.0", tolerance = 1e-3 }
`;
export const KOVASZNAY_U = 1 - Math.exp(0.2 * LAMBDA) * Math.cos(0.2 * Math.PI);

/** Between a cylinder of radius 1 that turns at the rate 1 and a fixed one of radius 2. */
export const COUETTE = `equation = "navier-stokes"
mesh = { domain = { shape = "circle", radius = 2 }, holes.rotor = { shape = "circle", radius = 1 }, size = 1 }
physics = { viscosity = 1 }
boundary.rotor = { velocity = ["-y", "x"] }
forces.rotor = { reference_speed = 1, reference_length = 1, moment_about = [0, 0] }
accuracy.torque = { quantity = "forces.rotor.torque.final", tolerance = 1e-2 }
`;
export const COUETTE_TORQUE = (-16 * Math.PI) / 3;

export const VORTEX = `equation = "navier-stokes"
mesh = { shape = "rectangle", x = [0, "pi"], y = [0, "pi"], cells = [3, 3] }
physics = { viscosity = 0.2 }
exact.velocity = ["sin(x)*cos(y)*exp(-2*nu*t)", "-cos(x)*sin(y)*exp(-2*nu*t)"]
exact.pressure = "(cos(2*x) + cos(2*y))/4*exp(-4*nu*t)"
time = { end = 1, steps = 6 }
integrals = { energy = true }
accuracy.energy = { quantity = "integrals.energy.final", tolerance = 3e-3 }
`;
export const VORTEX_ENERGY = (Math.PI ** 2 / 4) * Math.exp(-0.8);

/** The bar holds the exact value, is the sum of its parts, and is met or not as expected. */
export function expectHolds(bar, exact, met = true) {
  expect(Math.abs(bar.value - exact)).toBeLessThanOrEqual(bar.error);
  expect(Object.values(bar.parts).reduce((a, b) => a + b) / bar.error).toBeCloseTo(1, 12);
  expect(bar).toMatchObject({ met });
  if (bar.tolerance) expect(bar.error <= bar.tolerance).toBe(met);
}
