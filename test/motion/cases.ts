/** A cylinder in a domain that is small, and so cheap. */
export const CYLINDER = `equation = "navier-stokes"
stream = { speed = 1, distance = 8 }
mesh.holes.body = { shape = "circle", radius = 0.5 }
physics.viscosity = 0.2
scheme.degree = 2
time = { end = 1, steps = 20 }
`;

/** A disc of radius ½ in a fixed circle of radius 1. */
export const ANNULUS = `equation = "navier-stokes"
mesh.domain = { shape = "circle", radius = 1 }
mesh.holes.body = { shape = "circle", radius = 0.5 }
mesh.size = 0.3
physics.viscosity = 1
time = { end = 1, steps = 20 }
forces.body = { reference_speed = 1, reference_length = 1, moment_about = [0, 0] }
`;
