import { expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { CHANNEL, prepared, solved } from "./channel.js";

async function expectRefusal(attempt, message) {
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
}

it.each([
  ["viscosity", "viscocity", /^channel.toml, line 14: physics.viscocity: unknown key. Did you mean "viscosity"\?$/],
  ["[probes]", "[probe]", /line 26: probe: unknown key. Did you mean "probes"/],
  ["viscosity = 0.05", "", /line 13: physics.viscosity: missing/],
  ["0.05", "nan", /line 14: physics.viscosity: must be a finite number or an expression, not NaN/],
  ["0.05", '"1 - 2*peak"', /physics.viscosity: must be greater than 0, not -1, the value of "1 - 2\*peak"/],
  ["0.05", '"slope"', /depends on itself \(nu → slope → nu\)/],
  ["4*peak", "4*peek", /line 17: boundary.left.velocity.0: unknown name "peek" at column 3.*Did you mean "peak"/],
  ["right =", "rigth =", /line 21: boundary.rigth: .*Did you mean "right"/],
  ['"galerkin"', '"sav-dcc"', /line 24: scheme.name: must be one of.*Did you mean "sav-ddc"/],
  ['"galerkin"', '"dc"', /line 23: scheme.artificial_viscosity: missing/],
  ['equation = "navier-stokes"', "", /^channel.toml: equation: missing. Give one of "navier-stokes"/],
])("refuses a file with %j changed to %j", async (from, to, message) => {
  await expectRefusal(prepared(CHANNEL.replace(from, to)), message);
});

it.each([
  ["physics.viscosity=0", /^--set physics.viscosity: must be greater than 0/],
  ["physics.viscosity=x", /unknown name "x"/],
  ["physics.viscosity=1/0", /"1\/0" is not finite/],
  ["physics.force=[1, 2, 3]", /physics.force: must be a list of two values.*not a list of 3/],
  ["physics.force=[1, true]", /physics.force.1: must be a finite number/],
  ["physics=3", /physics: must be a table/],
  ["constants.nu=1", /nu already stands for physics.viscosity/],
  ["constants.h=1", /h already stands for the cell size/],
  ["constants.two words=1", /a constant's name/],
  ["scheme.degree=5", /scheme.degree: must be a whole number from 1 to/],
  ["scheme.order=1.5", /scheme.order: must be a whole number/],
  ['scheme={"name": "dc", "artificial_viscosity": -1}', /artificial_viscosity: must be finite and 0 or greater/],
  ['time={"end": 1, "steps": 1e9}', /time.steps: .*limit/],
  ["time.steps=1", /time.end: missing/],
  ["solver.tolerance=2", /solver.tolerance: must be between 0 and 1/],
  ['output={"frames": 1, "every": 1}', /frames or every, not both/],
  ["mesh.file=a.msh", /mesh.shape: .*mesh.file is given too/],
  ['mesh={"file": "a.msh"}', /--set mesh.file: a.msh is missing/],
  ["mesh.cells=[100000, 100000]", /limit/],
  ["mesh.x=[1, 0]", /smaller first/],
  ["boundary.right.velocity=[0, 0]", /boundary.right: it has both velocity and type/],
  ["boundary.right={}", /boundary.right: give one of/],
  ["boundary.right.type=no-slip", /flux/],
  ["probes.far=[5, 5]", /--set probes.far: /],
  ['forces.lid={"reference_speed": 1, "reference_length": 1}', /forces.lid: .*no boundary "lid"/],
  ['forces.top={"reference_speed": 0, "reference_length": 1}', /reference_speed: must be greater than 0/],
  ['reference.p={"quantity": "probes.inside.presure", "value": 1}', /Did you mean "probes.inside.pressure"/],
  ['reference.p={"quantity": "probes.inside.pressure", "value": 1, "at": "when"}', /reference.p.at: unknown name/],
])("refuses --set %s before solving", async (set, message) => {
  await expectRefusal(prepared(CHANNEL, set), message);
});

it("refuses a step tolerance for a scheme that looks ahead", async () => {
  const text = `equation = "convection-diffusion"
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { diffusivity = 1 }
time = { end = 1, tolerance = 1e-3 }
scheme = { name = "cn-dc", artificial_viscosity = 0.1 }`;
  await expectRefusal(prepared(text), /line 4: time.tolerance: cn-dc needs equal steps/);
});

it("names the key and the point where a value is not finite", async () => {
  const sets = ['time={"end": 1, "steps": 4}', 'physics.force=["sqrt(0.6 - t)", 0]'];
  await expectRefusal(solved(CHANNEL, ...sets), /physics.force: the value is not finite at x = .*, y = .*, t = 0.75/);
});

it("names the cell where the artificial viscosity is negative", async () => {
  const set = 'scheme={"name": "dc", "artificial_viscosity": "h*(x - 1)"}';
  await expectRefusal(solved(CHANNEL, set), /scheme.artificial_viscosity: .* in the cell at x = 0\.\d+, y = /);
});
