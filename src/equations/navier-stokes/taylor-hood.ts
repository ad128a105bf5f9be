import { bubbleElement } from "../../fem/element.js";
import { valuesPerCell } from "../../fem/layout.js";
import { checkUnknowns } from "../../fem/limits.js";
import { type Space, elementSpace } from "../../fem/space.js";
import type { Mesh } from "../../mesh/mesh.js";

/** A velocity space with a pressure space of one degree less or, at degree 1, the MINI pair: P1 with bubbles, and P1. */
export interface TaylorHood {
  readonly velocity: Space;
  readonly pressure: Space;
}

/** The approximate number of unknowns per cell. */
export function unknownsPerCell(degree: number): number {
  return degree === 1 ? 3.5 : 2 * valuesPerCell(degree) + valuesPerCell(degree - 1);
}

export function taylorHood(mesh: Mesh, degree: number): TaylorHood {
  checkUnknowns(mesh.cellCount, unknownsPerCell(degree));
  return degree === 1
    ? { velocity: elementSpace(mesh, 1, bubbleElement()), pressure: elementSpace(mesh, 1) }
    : { velocity: elementSpace(mesh, degree), pressure: elementSpace(mesh, degree - 1) };
}
