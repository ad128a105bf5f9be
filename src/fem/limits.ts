import { InputError } from "../errors.js";

/** Near this size the factors of a flow fill a workstation's memory. */
export const MAX_UNKNOWNS: number = 6_000_000;
/** The Jacobian lies in one WebAssembly memory, which holds 4 GiB. */
const MAX_JACOBIAN_BYTES = 2 ** 32 - 2 ** 20;

/** Refuses a problem past the limit. Call it before allocating. */
export function checkUnknowns(cellCount: number, unknownsPerCell: number): void {
  if (cellCount * unknownsPerCell <= MAX_UNKNOWNS) return;
  const [cells, unknowns, limit] = [cellCount, cellCount * unknownsPerCell, MAX_UNKNOWNS].map((count) =>
    Math.round(count).toLocaleString("en"),
  );
  throw new InputError(
    `${cells} triangles give about ${unknowns} unknowns, past the limit of ${limit}. Use a coarser mesh or a lower degree.`,
  );
}

/** Refuses fields whose matrices, one for each cell, would not fit. Only a system of many fields comes near that. */
export function checkJacobianSize(cellCount: number, valuesOfCell: number, unknowns: number): void {
  // With the matrices lie their indices, the order of the cells, and two vectors.
  const bytes = cellCount * (8 * valuesOfCell ** 2 + 4 * valuesOfCell + 4) + 16 * unknowns;
  if (bytes <= MAX_JACOBIAN_BYTES) return;
  throw new InputError(
    `${cellCount.toLocaleString("en")} triangles with ${valuesOfCell} values each give a Jacobian of ` +
      `${(bytes / 2 ** 30).toFixed(1)} GiB, past the limit of 4 GiB. Use a coarser mesh, a lower degree or fewer fields.`,
  );
}
