// What both the first release (record.js) and the present program (the tests) are asked to do.

/** Iterations end so near the solution that the route to it does not show. */
const TIGHT = "solver.tolerance=1e-10";
const setting = (sets) => [TIGHT, ...sets].flatMap((set) => ["--set", set]);
const command = (verb, file, sets) => [verb, `${file}.toml`, "--threads", "1", ...setting(sets)];
const run = (name, ...sets) => command("run", `cases/${name}`, sets);
const study = (name, ...sets) => [...command("study", `examples/studies/${name}`, sets), "--jobs", "1"];
const set = (key, value) => `${key}=${JSON.stringify(value)}`;
const time = (end, steps) => set("time", { end, steps });
const scheme = (name, options) => set("scheme", { name, ...options });

const ALPHA = { artificial_viscosity: "0.1*h" };
const CYLINDER = ["mesh.file=../meshes/cylinder-tiny-curved.msh", "scheme.degree=2"];
const AEROFOIL = [
  "constants.Re=10",
  "mesh.zones=null",
  "mesh.size=8",
  "mesh.boundary_sizes.aerofoil=0.2",
  "scheme.degree=2",
];
const VORTEX = ["mesh.cells=[4, 4]", "probes.p=[0.3, 0.4]", time(0.1, 5)];
const HEMKER = ["mesh.zones=null", "mesh.size=1", "mesh.boundary_sizes.cylinder=0.4", "physics.diffusivity=0.01"];
const BASIN = [
  "fluid.channel.mesh.zones=null",
  "fluid.channel.mesh.size=0.5",
  "fluid.channel.mesh.boundary_sizes.cylinder=0.08",
  "fluid.channel.physics.viscosity=0.05",
  "fluid.basin.mesh.cells=[8, 2]",
  "statistics=null",
];

export const RUNS = {
  "backward-step": run(
    "backward-step",
    "constants.Re=100",
    "mesh.size=0.4",
    "mesh.zones=null",
    "scheme.degree=2",
    "analysis.vortices=false",
  ),
  "bistable-front": run("bistable-front", "mesh.cells=100", time(0.002, 12), "probes.middle=0.15"),
  cavity: run(
    "cavity",
    "constants.Re=100",
    "mesh.size=0.2",
    "mesh.zones=null",
    "analysis.lines.vertical.points=11",
    "analysis.lines.horizontal.points=11",
  ),
  "channel-over-basin": run("channel-over-basin", ...BASIN, time(0.03, 3)),
  "dfg-2d1": run("dfg-2d1", ...CYLINDER),
  "dfg-2d1-adaptive": run("dfg-2d1-adaptive", "adapt.max_meshes=2"),
  "dfg-2d2": run("dfg-2d2", ...CYLINDER, time(0.01, 4), "statistics.from=0.005"),
  "dfg-2d3": run("dfg-2d3", ...CYLINDER, time(0.2, 4)),
  "dfg-2d3-fast": run("dfg-2d3-fast", time(0.2, 4)),
  "flow-over-step": run("flow-over-step", "mesh.size=3", "mesh.boundary_sizes.step=0.5", time(0.15, 3)),
  "heated-cylinder": run("heated-cylinder", ...CYLINDER, time(0.04, 4), "probes.wake=[0.255, 0.2]"),
  hemker: run("hemker", ...HEMKER, "analysis.lines.cut.points=11"),
  kovasznay: run("kovasznay", "mesh.cells=[6, 8]"),
  "naca-0012": run("naca-0012", ...AEROFOIL),
  "pipe-cavity": run(
    "pipe-cavity",
    "mesh.size=1",
    "adapt.max_meshes=2",
    "probes.p=[4, 1.5]",
    "analysis.vortices=false",
  ),
  "shear-layer": run("shear-layer", "mesh.cells=[6, 6]", time(0.02, 4), "probes.p=[0.3, 0.4]"),
  "taylor-green": run("taylor-green", ...VORTEX),
  "turing-spots": run("turing-spots", "mesh.cells=[4, 4]", time(0.03, 6)),
  "the example of a cylinder": command("run", "examples/cylinder", [
    "mesh.size=0.1",
    "mesh.boundary_sizes.cylinder=0.02",
  ]),
  "flow by av-ddc": run("taylor-green", ...VORTEX, scheme("av-ddc", ALPHA)),
  "flow by adm": run("taylor-green", ...VORTEX, scheme("adm", { filter_width: 0.05, order: 1 })),
  "flow by adc": run("taylor-green", ...VORTEX, scheme("adc", { filter_width: 0.05, filter: "helmholtz" })),
  "two fluids by av-ddc": run("channel-over-basin", ...BASIN, time(0.03, 3), "scheme.name=av-ddc"),
  ...Object.fromEntries(
    Object.entries({ galerkin: {}, supg: {}, "cn-dc": ALPHA }).map(([name, options]) => [
      `transport by ${name}`,
      run(
        "hemker",
        ...HEMKER,
        time(1, 5),
        scheme(name, options),
        "analysis=null",
        "reference=null",
        "probes.p=[1.5, 0.2]",
      ),
    ]),
  ),
};

export const STUDIES = {
  convergence: study(
    "convergence",
    "time.end=0.01",
    scheme("galerkin", { degree: 1, order: 1 }),
    "exact=null",
    'physics.force=["1000*y", 0]',
    "probes.p=[0.3, 0.4]",
    "output.frames=0",
  ),
  polar: study(
    "polar",
    ...AEROFOIL,
    // The built-in case now names auto.
    "scheme.name=galerkin",
    set("mesh.holes.aerofoil", { shape: "ellipse", radii: [1, 0.5], angle: "-alpha" }),
    "mesh.boundary_sizes.aerofoil=1",
    "mesh.domain.x=[-3, 3]",
    "mesh.domain.y=[-2, 2]",
  ),
  reynolds: study("reynolds", ...CYLINDER, time(0.01, 2), "statistics=null"),
};

/** Each gives the program that is run, from the compiled example. */
export const EXAMPLES = {
  poisson: (text) => text,
  "own-scheme": (text) => text.replace("[100, 200]", "[20, 40]"),
  cylinder: (text) => text.replace("end: 8, steps: 1800, tolerance: 1e-2", "end: 0.4, steps: 4, tolerance: 1e-10"),
};

const stopAt = (step) => set("output", { frames: 1, checkpoint_every: step });
const SWIRL = ["mesh.cells=[2, 2]", "probes.p=[0.3, 0.4]"];
const SQUARE = { shape: "rectangle", cells: [2, 2] };

/** Runs that the release left at their first checkpoint: one for each kind of state that a checkpoint holds. */
export const STOPPED = {
  "chosen-steps": command("run", "examples/studies/swirl", [
    set("mesh", { domain: { shape: "rectangle" }, size: 0.4 }),
    set("exact.velocity", ["y^2*cos(3*t)", "x^2*sin(3*t)"]),
    set("time", { end: 1, steps: 1000, tolerance: 1e-5 }),
    scheme("sav-bdf", { artificial_viscosity: 0.01 }),
    "probes.p=[0.3, 0.4]",
    stopAt(40),
  ]),
  "carried-scalar": command("run", "examples/studies/swirl", [
    ...SWIRL,
    set("scalar", { physics: { diffusivity: 0.1 }, initial: { value: "x" }, scheme: { name: "cn-dc", ...ALPHA } }),
    stopAt(10),
  ]),
  species: run("turing-spots", "mesh.cells=[2, 2]", time(0.1, 20), stopAt(14)),
  "two-fluids": run(
    "channel-over-basin",
    set("fluid.channel", {
      mesh: SQUARE,
      physics: { viscosity: 0.1 },
      boundary: { top: { velocity: ["x*(1 - x)", 0] } },
    }),
    set("fluid.basin.mesh", { ...SQUARE, y: [-1, 0] }),
    "interface.between.0=channel.bottom",
    set("forces", { "basin.bottom": { reference_speed: 0.1, reference_length: 1 } }),
    "statistics=null",
    time(1, 12),
    stopAt(8),
  ),
};

/** The release left its members finished, stopped at a checkpoint, and waiting. */
export const STUDY = ["study", "study.toml", "--threads", "1"];
