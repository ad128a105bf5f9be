import { parseKey } from "../../src/case/document/key.js";

const FORCES: ReadonlyMap<string, string> = new Map([
  ["drag", "Drag coefficient"],
  ["lift", "Lift coefficient"],
  ["moment", "Moment coefficient"],
  ["x", "Force in x"],
  ["y", "Force in y"],
  ["torque", "Torque"],
  ["pressureDrag", "Drag from pressure"],
  ["frictionDrag", "Drag from friction"],
  ["pressureLift", "Lift from pressure"],
  ["frictionLift", "Lift from friction"],
]);
const MOTIONS: ReadonlyMap<string, string> = new Map([
  ["x", "Displacement in x"],
  ["y", "Displacement in y"],
  ["angle", "Angle"],
  ["xRate", "Velocity in x"],
  ["yRate", "Velocity in y"],
  ["angleRate", "Angular velocity"],
  ["power", "Power from the fluid"],
]);

/** A column of the series in words. */
export interface Quantity {
  readonly title: string;
  /** The last part of its key. */
  readonly name: string;
  readonly body?: string;
  /** Whether it is listed with the frame that is shown. */
  readonly isMain: boolean;
}

export function quantityOf(column: string): Quantity {
  const key = parseKey(column) ?? [];
  const [table, name, part] = key[0] === "scalar" ? key.slice(1) : key;
  if (table === "forces" && FORCES.has(part)) {
    const isMain = ["drag", "lift", "moment"].includes(part);
    return { title: `${FORCES.get(part)} on ${name}`, name: part, body: name, isMain };
  }
  if (table === "integrals") return { title: `Integral ${name}`, name, isMain: true };
  if (table === "fluxes") return { title: `Flux through ${name}`, name, isMain: true };
  if (table === "motion") return { title: MOTIONS.get(name) ?? column, name, isMain: !/Rate$|^power$/.test(name) };
  return { title: column, name: column, isMain: false };
}
