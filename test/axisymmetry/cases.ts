/** Smooth in space: the axial velocity is even in y, and the radial one odd. It has no divergence. */
export const EXACT = {
  velocity: ["cos(t) * sin(x) * (2 * cos(y^2) - 2 * y^2 * sin(y^2))", "-cos(t) * cos(x) * y * cos(y^2)"],
  pressure: "cos(t) * cos(x) * cos(y)",
};

export const manufactured = (n, changes = {}) => ({
  equation: "navier-stokes",
  mesh: { shape: "rectangle", cells: [n, n] },
  physics: { viscosity: 0.5, axisymmetric: true },
  exact: EXACT,
  scheme: { name: "galerkin" },
  ...changes,
});

/** Hagen–Poiseuille flow, u = 1 − y², in a pipe of radius 1 and length 2. */
export const PIPE = {
  equation: "navier-stokes",
  mesh: { shape: "rectangle", x: [0, 2], cells: [4, 3] },
  physics: { viscosity: 0.1, force: [0.4, 0], axisymmetric: true },
  boundary: { left: { periodic: "right" } },
  scheme: { name: "galerkin" },
  forces: { top: { reference_speed: 1, reference_length: 2 } },
};

/** Creeping flow past a sphere of radius 1 on the axis of a tube of radius 5, in the sphere's frame. */
export const TUBE = {
  equation: "navier-stokes",
  mesh: {
    domain: { shape: "rectangle", name: "tube", x: [-20, 20], y: [-5, 5] },
    holes: { sphere: { shape: "circle", radius: 1 } },
    size: 2.5,
    boundary_sizes: { sphere: 0.3 },
  },
  physics: { viscosity: 1e4, axisymmetric: true },
  boundary: { tube: { velocity: [1, 0] } },
  scheme: { name: "galerkin", degree: 3 },
  forces: { sphere: { reference_speed: 1, reference_length: 2 } },
};

export const SPHERE = {
  equation: "navier-stokes",
  stream: { speed: 1, distance: 30 },
  mesh: { holes: { sphere: { shape: "circle", radius: 0.5 } } },
  physics: { viscosity: 0.01, axisymmetric: true },
  analysis: { stability: false },
};
