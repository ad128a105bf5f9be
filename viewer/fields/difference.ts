import { CellMap } from "../../src/fem/cell-map.js";
import { oncePer } from "../../src/memo.js";
import type { Mesh } from "../../src/mesh/mesh.js";
import type { CellField } from "../model.js";
import { cellField, ELEMENTS, MAX_DEGREE } from "./cell-field.js";
import { valueAt } from "./sample.js";

const areEqual = (a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean =>
  a === b || (a.length === b.length && Array.prototype.every.call(a, (value, i) => value === b[i]));

const isSameMesh = oncePer((a: Mesh) =>
  oncePer(
    (b: Mesh) =>
      areEqual(a.triangles, b.triangles) && areEqual(a.vertices, b.vertices) && areEqual(a.midpoints, b.midpoints),
  ),
);

/** The graphics card subtracts in single precision, so it resolves no less than this fraction of the fields' spread. */
const RESOLVED = 1e-5;

/** What a shows less what b shows, wherever both have a value. */
export function difference(a: CellField, b: CellField): CellField {
  return differences(a)(b);
}

const differences = oncePer((a: CellField) =>
  oncePer((b: CellField): CellField => {
    const sharesMesh = isSameMesh(a.mesh)(b.mesh);
    const degree = Math.max(a.degree, b.degree);
    if (sharesMesh && a.components === 1 && b.components === 1) return atNodes(a, b, degree);
    // Samples only find the range. They are a degree higher, since at its own nodes a field is unusually accurate.
    const finer = Math.min(degree + 1, MAX_DEGREE);
    const samples = atNodes(a, b, finer);
    const [least, greatest] = sharesMesh
      ? samples.range
      : atNodes(b, a, finer)
          .range.map((end) => -end)
          .toReversed();
    const range = [Math.min(samples.range[0], least), Math.max(samples.range[1], greatest)] as const;
    const floor = RESOLVED * Math.max(a.range[1] - a.range[0], b.range[1] - b.range[0]);
    const bulk = Math.max(-range[0], range[1]) < floor ? ([-floor, floor] as const) : undefined;
    return { ...samples, range, bulk, operands: [a, b] };
  }),
);

/** The interpolant of a − b on the mesh of a. It is NaN where b has no value. */
function atNodes(a: CellField, b: CellField, degree: number): CellField {
  const values = onCells(a, degree);
  const other = isSameMesh(a.mesh)(b.mesh) ? onCells(b, degree) : onMesh(b, a.mesh, degree);
  for (let i = 0; i < values.length; i++) values[i] -= other[i];
  return cellField(a.mesh, degree, 1, values, true);
}

/** The shown value at the nodes of the element of another degree. */
function onCells({ mesh, degree, components, values }: CellField, to: number): Float64Array {
  const [m, n] = [ELEMENTS[degree].size, ELEMENTS[to].size];
  const { value: phi } = ELEMENTS[degree].tabulate(ELEMENTS[to].nodes);
  const result = new Float64Array(mesh.cellCount * n);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let q = 0; q < n; q++) {
      let [u, v] = [0, 0];
      for (let i = 0, k = cell * m * components; i < m; i++, k += components) {
        u += phi[q * m + i] * values[k];
        v += phi[q * m + i] * values[k + components - 1];
      }
      result[cell * n + q] = components === 1 ? u : Math.sqrt(u * u + v * v);
    }
  }
  return result;
}

function onMesh(field: CellField, mesh: Mesh, degree: number): Float64Array {
  const { nodes, size } = ELEMENTS[degree];
  const map = new CellMap(mesh);
  return new Float64Array(mesh.cellCount * size).map((_, k) => {
    const { x, y } = map.setCell(Math.floor(k / size)).at(nodes[2 * (k % size)], nodes[2 * (k % size) + 1]);
    return valueAt(field, [x, y]) ?? NaN;
  });
}
