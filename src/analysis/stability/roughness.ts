import type { Layout } from "../../fem/layout.js";
import type { Space } from "../../fem/space.js";
import type { ComplexVector } from "../../linalg/complex.js";

/** The pairs of a cell's nodes that are neighbours in its lattice, one after the other. */
function neighbours({ degree, element: { nodes } }: Space): number[] {
  const pairs: number[] = [];
  for (let i = 0; i < ((degree + 1) * (degree + 2)) / 2; i++) {
    for (let j = 0; j < i; j++) {
      const dx = nodes[2 * i] - nodes[2 * j];
      const dy = nodes[2 * i + 1] - nodes[2 * j + 1];
      if (degree * Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dx + dy)) < 1.5) pairs.push(i, j);
    }
  }
  return pairs;
}

/**
 * The mean over the cells of Σ|xᵢ − xⱼ|² / Σ(|xᵢ|² + |xⱼ|²), for neighbouring nodes and without the multipliers. It is
 * 1 for noise, and the mean of 1 − cos(k·Δx) for a wave, whatever the size and the shape of the cells. A cell's weight
 * is its denominator to a power: the lower that is, the more the faint parts of x count.
 */
export function roughness({ mesh, fields }: Layout, { re, im }: ComplexVector, power: number): number {
  let sum = 0;
  let weights = 0;
  for (const { space, start, components, isMultiplier } of fields) {
    const pairs = isMultiplier ? [] : neighbours(space);
    const { cellNodes, element } = space;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      let differences = 0;
      let squares = 0;
      for (let k = 0; k < pairs.length; k += 2) {
        let i = start + components * cellNodes[element.size * cell + pairs[k]];
        let j = start + components * cellNodes[element.size * cell + pairs[k + 1]];
        for (let c = 0; c < components; c++, i++, j++) {
          differences += (re[i] - re[j]) ** 2 + (im[i] - im[j]) ** 2;
          squares += re[i] ** 2 + im[i] ** 2 + re[j] ** 2 + im[j] ** 2;
        }
      }
      if (squares === 0) continue;
      const weight = squares ** power;
      sum += (weight * differences) / squares;
      weights += weight;
    }
  }
  return sum / weights;
}
