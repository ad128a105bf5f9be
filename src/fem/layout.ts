import type { Mesh } from "../mesh/mesh.js";
import { checkJacobianSize } from "./limits.js";
import type { Space } from "./space.js";
import { transfer } from "./transfer.js";

/** A scalar or vector field on a space. */
export interface FieldSpec {
  readonly name: string;
  /** The name of its test function in forms. */
  readonly test: string;
  readonly space: Space;
  readonly components: number;
  /** Set for a field without a history or a time derivative, such as a pressure. Multipliers come last. */
  readonly isMultiplier?: boolean;
  /** @internal The number of values before it that belong to no field, such as those of a body on springs. */
  readonly gap?: number;
}

/** A field within a vector of unknowns. Component c at a node is at start + components·node + c. */
export interface Field extends FieldSpec {
  readonly start: number;
  readonly end: number;
}

/** Named fields on one mesh, one after the other in a vector of unknowns. */
export interface Layout {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  readonly size: number;
}

/** The approximate number of nodes per cell, which owns half a vertex and half of each side. */
export const valuesPerCell = (degree: number): number => degree ** 2 / 2;

export function createLayout(specs: readonly FieldSpec[]): Layout {
  let size = 0;
  const fields = specs.map((spec) => ({
    ...spec,
    start: (size += spec.gap ?? 0),
    end: (size += spec.components * spec.space.nodeCount),
  }));
  const { mesh } = specs[0].space;
  checkJacobianSize(mesh.cellCount, valuesBefore(fields, fields.length), size);
  return { mesh, fields, size };
}

/** How many values a cell has in the fields before a given one. */
export function valuesBefore(fields: readonly Field[], end: number): number {
  return fields.slice(0, end).reduce((sum, { space, components }) => sum + components * space.element.size, 0);
}

export function fieldValues({ start, end }: Field, values: Float64Array): Float64Array {
  return values.subarray(start, end);
}

/** The number of values that belong to no multiplier. */
export function primarySize(fields: readonly Pick<Field, "end" | "isMultiplier">[]): number {
  return fields.findLast(({ isMultiplier }) => !isMultiplier)?.end ?? 0;
}

/** The components of a field at a point and a time. */
export type FieldFunction = (x: number, y: number, t: number) => ArrayLike<number>;

/** The nodal interpolant of a function for each field. A field without one is 0. */
export function interpolateFields(
  layout: Layout,
  functions: readonly (FieldFunction | undefined)[],
  t: number,
): Float64Array {
  const values = new Float64Array(layout.size);
  layout.fields.forEach(({ space: { nodeCount, points }, start, components }, i) => {
    const f = functions[i];
    for (let node = 0; f && node < nodeCount; node++) {
      const value = f(points[2 * node], points[2 * node + 1], t);
      for (let c = 0; c < components; c++) values[start + components * node + c] = value[c];
    }
  });
  return values;
}

/** A vector of one layout as a vector of the same fields on other spaces. */
export function transferFields(from: Layout, values: Float64Array, to: Layout): Float64Array {
  const result = new Float64Array(to.size);
  from.fields.forEach((field, i) => {
    const { space, start } = to.fields[i];
    result.set(transfer(field.space, fieldValues(field, values), space, field.components), start);
  });
  return result;
}
