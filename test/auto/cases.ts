/** A cylinder at a Reynolds number of 10, in a domain that is small and so cheap. */
export const STREAM = `equation = "navier-stokes"
constants.Re = 10
stream = { speed = 1, distance = 20 }
mesh.holes.body = { shape = "circle", radius = 0.5 }
physics.viscosity = "1/Re"
analysis.stability = false
`;

/** The asymptotic suction layer, u = 1 and v = exp((x − 1)/ν). It is far thinner than the cells, and upstream v is 0. */
export const SUCTION = `equation = "navier-stokes"
mesh = { shape = "rectangle", y = [0, 0.25], cells = [16, 4] }
physics.viscosity = 1e-5
boundary = { left.velocity = [1, 0], right.velocity = [1, 1], top.periodic = "bottom" }
scheme.degree = 2
analysis.lines.upstream = { from = [0, 0.1], to = [0.4, 0.1], points = 41 }
`;
