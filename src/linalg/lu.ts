import { entryIndex } from "./csr.js";
import { double, single } from "./frontal.wasm.js";
import type { SymbolicFactorisation, Front } from "./symbolic.js";
import { type Binary, workspace } from "./workspace.js";

export type Precision = "single" | "double";

/** The factors of PᵀAP, for matrices A of one pattern and the subspace P of its ordering. */
export interface Lu {
  readonly precision: Precision;
  /** How many numbers the factors hold; a solve reads each once. */
  readonly storedValues: number;
  /** The multiplications of one factorisation. */
  readonly factorWork: number;
  /** Factorises the matrix with these values, and returns how many pivots were too small and were replaced. */
  factorise(values: Float64Array): number;
  /** x = P (PᵀAP)⁻¹ Pᵀ b, or the same with Aᵀ. */
  solve(b: Float64Array, x: Float64Array, transposed?: boolean): void;
}

interface FrontalKernel {
  openFront(front: number, m: number, entries: number, offsets: number, count: number): void;
  extendAdd(front: number, m: number, update: number, r: number, map: number): void;
  eliminate(front: number, m: number, panel: number, scratch: number): number;
  closeFront(front: number, m: number, r: number, update: number): void;
  substitute(panels: number, count: number, x: number, scratch: number): void;
  gather(b: number, d: number, position: number, count: number, x: number, dimension: number, sums: number): number;
  scatter(b: number, d: number, position: number, count: number, x: number, size: number): void;
  substituteTransposed(panels: number, count: number, x: number, scratch: number): void;
}

const PANEL_WIDTH = 32;
/** The integers in a record of the kernel's panel table. */
const RECORD = 6;

/** A front with its panels, and where its index lists and its update to the parent are kept. */
interface PlacedFront {
  readonly panels: { done: number; s: number; r: number; lower: number; upper: number }[];
  readonly rows: number;
  readonly map: number;
  readonly update: number;
}

interface Plan {
  readonly places: Map<Front, PlacedFront>;
  readonly total: Record<"panels" | "lower" | "upper" | "indices" | "stack" | "front" | "work", number>;
}

function plan(fronts: readonly Front[], strip: number): Plan {
  const padded = (count: number): number => Math.ceil(count / strip) * strip;
  const total = { panels: 0, lower: 0, upper: 0, indices: 0, stack: 0, front: 0, work: 0 };
  const places = new Map<Front, PlacedFront>();
  let top = 0;
  for (const front of fronts) {
    const m = front.rows.length;
    const panels: PlacedFront["panels"] = [];
    for (let done = 0; done < front.pivotCount;) {
      const s = Math.min(PANEL_WIDTH, front.pivotCount - done);
      const r = m - done - s;
      total.upper += s * padded(r);
      panels.push({ done, s, r, lower: total.lower, upper: total.upper });
      total.lower += s * (padded(s) + padded(r));
      total.work += s * (s * s + s * r + r * r);
      done += s;
    }
    for (const child of front.children) top -= child.rowsInParent.length ** 2;
    places.set(front, { panels, rows: total.indices, map: total.indices + m, update: top });
    top += front.rowsInParent.length ** 2;
    total.panels += panels.length;
    total.indices += m + front.rowsInParent.length;
    total.stack = Math.max(total.stack, top);
    total.front = Math.max(total.front, m);
  }
  return { places, total };
}

/**
 * The multifrontal method of Duff and Reid (1983), "The multifrontal solution of indefinite sparse symmetric linear
 * equations", with pivots chosen within each panel. Single precision halves the memory and the time, and serves as a
 * preconditioner unless the matrix is very ill-conditioned.
 */
export function multifrontalLu(symbolic: SymbolicFactorisation, precision: Precision): Lu {
  const { fronts, dimension, entryOffset, entrySlot, ordering, pattern } = symbolic;
  const Real = precision === "single" ? Float32Array : Float64Array;
  const binary: Binary<FrontalKernel> = precision === "single" ? single : double;
  const { places, total } = plan(fronts, 32 / Real.BYTES_PER_ELEMENT);
  // Products run over by up to three columns.
  const overrun = 4 * (total.front + 8);
  const { kernel, arrays } = workspace(binary, {
    table: [Int32Array, RECORD * total.panels],
    indices: [Int32Array, total.indices],
    offsets: [Int32Array, entryOffset.length],
    entries: [Real, entryOffset.length],
    front: [Real, total.front ** 2 + overrun],
    stack: [Real, total.stack],
    scratch: [Real, PANEL_WIDTH * (total.front + 16)],
    lower: [Real, total.lower],
    upper: [Real, total.upper + overrun],
    work: [Real, 1 + dimension],
    sums: [Float64Array, 1 + dimension],
    position: [Int32Array, pattern.rowCount],
    scale: [Float64Array, pattern.rowCount],
    vector: [Float64Array, pattern.rowCount],
  });
  const {
    table,
    indices,
    offsets,
    entries,
    front,
    stack,
    scratch,
    lower,
    upper,
    work,
    position,
    scale: d,
    vector,
  } = arrays;
  const at = (array: Int32Array | Float32Array | Float64Array, i: number): number =>
    array.byteOffset + i * array.BYTES_PER_ELEMENT;

  offsets.set(entryOffset);
  position.set(ordering.position);
  let record = 0;
  for (const [{ rows, rowsInParent }, place] of places) {
    indices.set(rows, place.rows);
    indices.set(rowsInParent, place.map);
    for (const panel of place.panels) {
      const { done, s, r } = panel;
      // The upper factor is laid out backwards, so that both substitutions read memory forwards.
      const factors = [at(lower, panel.lower), at(upper, total.upper - panel.upper)];
      table.set([rows[done], s, r, at(indices, place.rows + done + s), ...factors], RECORD * record++);
    }
  }

  function loadEntries(values: Float64Array): void {
    const { rowCount, rowStart, columns } = pattern;
    d.set(equilibrate(symbolic, values));
    for (let i = 0; i < rowCount; i++) {
      for (let k = rowStart[i], end = rowStart[i + 1], row = d[i]; k < end; k++) {
        const slot = entrySlot[k];
        if (slot >= 0) entries[slot] = row * values[k] * d[columns[k]];
      }
    }
  }

  function factorise(values: Float64Array): number {
    loadEntries(values);
    const waiting: PlacedFront[] = [];
    let replaced = 0;
    let panel = 0;
    for (const [{ rows, children, rowsInParent, firstEntry, entryCount }, place] of places) {
      const m = rows.length;
      kernel.openFront(front.byteOffset, m, at(entries, firstEntry), at(offsets, firstEntry), entryCount);
      waiting.splice(waiting.length - children.length).forEach(({ update, map }, c) => {
        kernel.extendAdd(front.byteOffset, m, at(stack, update), children[c].rowsInParent.length, at(indices, map));
      });
      for (const end = panel + place.panels.length; panel < end; panel++) {
        replaced += kernel.eliminate(front.byteOffset, m, at(table, RECORD * panel), scratch.byteOffset);
      }
      kernel.closeFront(front.byteOffset, m, rowsInParent.length, at(stack, place.update));
      waiting.push(place);
    }
    return replaced;
  }

  function solve(b: Float64Array, x: Float64Array, transposed: boolean = false): void {
    const order = [vector.byteOffset, d.byteOffset, position.byteOffset, vector.length, at(work, 1)] as const;
    vector.set(b);
    const size = kernel.gather(...order, dimension, at(arrays.sums, 1));
    kernel[transposed ? "substituteTransposed" : "substitute"](
      table.byteOffset,
      total.panels,
      at(work, 1),
      scratch.byteOffset,
    );
    kernel.scatter(...order, size);
    x.set(vector);
  }

  return { precision, storedValues: total.lower + total.upper, factorWork: total.work, factorise, solve };
}

/**
 * The subspace's weights times a symmetric scaling that makes the diagonal one, so that pivots can be judged whatever
 * the units. A row with no diagonal is scaled by the diagonal that eliminating its neighbours would give it.
 */
function equilibrate({ pattern, ordering, dimension }: SymbolicFactorisation, values: Float64Array): Float64Array {
  const { rowCount, rowStart, columns } = pattern;
  const { position, weight } = ordering;
  const diagonal = new Float64Array(dimension);
  const scaleOf = (i: number): number => (diagonal[position[i]] > 0 ? weight[i] / Math.sqrt(diagonal[position[i]]) : 0);
  for (let i = 0; i < rowCount; i++) {
    const k = entryIndex(pattern, i, i);
    if (position[i] >= 0 && columns[k] === i) diagonal[position[i]] += weight[i] ** 2 * Math.abs(values[k]);
  }
  const regular = weight.map((_, i) => (position[i] < 0 ? 0 : scaleOf(i)));
  for (let i = 0; i < rowCount; i++) {
    if (position[i] < 0 || regular[i] !== 0) continue;
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += (weight[i] * values[k] * regular[columns[k]]) ** 2;
    diagonal[position[i]] += sum;
  }
  return weight.map((w, i) => (position[i] < 0 ? 0 : scaleOf(i) || w));
}
