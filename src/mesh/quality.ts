import { isCurved } from "./curved.js";
import { jacobianRatio } from "./jacobian.js";
import { cellDiameter } from "./measure.js";
import type { Mesh } from "./mesh.js";

/** The worst value of a measure, and the centroid of the corners of the cell that has it. */
export interface Extreme {
  readonly value: number;
  readonly at: readonly [number, number];
}

export interface MeshQuality {
  /** In degrees, between the chords of a cell's sides. */
  readonly leastAngle: Extreme;
  readonly greatestAngle: Extreme;
  /** The size of a cell is its longest chord. */
  readonly leastSize: Extreme;
  readonly greatestSize: Extreme;
  /** A cell's least Jacobian determinant over its greatest: 1 if straight, 0 if it folds. Absent if none is curved. */
  readonly leastJacobianRatio?: Extreme;
}

/** Where the cells of a mesh are at their worst. */
export function meshQuality(mesh: Mesh): MeshQuality {
  const angles = new Range(mesh);
  const sizes = new Range(mesh);
  const ratios = new Range(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let curved = false;
    for (let k = 0; k < 3; k++) {
      angles.add(cornerAngle(mesh, cell, k), cell);
      curved ||= isCurved(mesh, mesh.cellEdges[3 * cell + k]);
    }
    sizes.add(cellDiameter(mesh, cell), cell);
    if (curved) ratios.add(jacobianRatio(mesh, cell), cell);
  }
  return {
    leastAngle: angles.least,
    greatestAngle: angles.greatest,
    leastSize: sizes.least,
    greatestSize: sizes.greatest,
    ...(ratios.least.value < Infinity ? { leastJacobianRatio: ratios.least } : {}),
  };
}

class Range {
  least: Extreme = { value: Infinity, at: [NaN, NaN] };
  greatest: Extreme = { value: -Infinity, at: [NaN, NaN] };
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  add(value: number, cell: number): void {
    if (value < this.least.value) this.least = { value, at: centroid(this.mesh, cell) };
    if (value > this.greatest.value) this.greatest = { value, at: centroid(this.mesh, cell) };
  }
}

/** In degrees, between the chords. It is negative if they run clockwise. */
export function cornerAngle({ vertices, triangles }: Mesh, cell: number, corner: number): number {
  const a = 2 * triangles[3 * cell + corner];
  const b = 2 * triangles[3 * cell + ((corner + 1) % 3)];
  const c = 2 * triangles[3 * cell + ((corner + 2) % 3)];
  const ux = vertices[b] - vertices[a];
  const uy = vertices[b + 1] - vertices[a + 1];
  const vx = vertices[c] - vertices[a];
  const vy = vertices[c + 1] - vertices[a + 1];
  return (180 / Math.PI) * Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

function centroid({ vertices, triangles }: Mesh, cell: number): [number, number] {
  const corners = triangles.subarray(3 * cell, 3 * cell + 3);
  const mean = (axis: number): number => corners.reduce((sum, vertex) => sum + vertices[2 * vertex + axis], 0) / 3;
  return [mean(0), mean(1)];
}
