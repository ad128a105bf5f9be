import { CaseDocument } from "../../src/case/document/document.js";
import { parseOverride } from "../../src/case/document/override.js";
import { prepare } from "../../src/case/simulation.js";
import { InputError } from "../../src/errors.js";

/** Poiseuille flow, which Taylor–Hood elements hold exactly: u = 4y(1 − y), p = 8ν(3 − x). */
export const CHANNEL = `equation = "navier-stokes"

[constants]
slope = "8*nu*peak"
peak = 1

[mesh]
shape = "rectangle"
x = [0, 3]
y = [0, 1]
cells = [3, 2]

[physics]
viscosity = 0.05

[boundary]
left = { velocity = [
  "4*peak*y*(1 - y)",
  0,
] }
right = { type = "outflow" }

[scheme]
name = "galerkin"

[probes]
inside = [0.7, 0.3]
`;

const host = { version: "0.0.0", loadMesh: (path) => Promise.reject(new InputError(`${path} is missing.`)) };

export async function prepared(text, ...sets) {
  return prepare(new CaseDocument(text, "channel.toml", sets.map(parseOverride)), host);
}

export async function solved(text, ...sets) {
  const simulation = await prepared(text, ...sets);
  const steps = simulation.run();
  const records = [];
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { simulation, records, summary: await next.value };
    records.push(next.value);
  }
}
