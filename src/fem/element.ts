/**
 * The Lagrange element on the triangle (0, 0), (1, 0), (0, 1), with equally spaced nodes in VTK's order: the vertices,
 * then each side from its first vertex to its second, then the interior.
 */
export interface Element {
  /** The highest degree of its polynomials. */
  readonly degree: number;
  readonly size: number;
  /** ξ and η of each node. */
  readonly nodes: Float64Array;
  /** The basis at the given points. */
  tabulate(points: ArrayLike<number>): Table;
}

/** Basis function i at point q is at index q·size + i. */
export interface Table {
  readonly value: Float64Array;
  readonly dXi: Float64Array;
  readonly dEta: Float64Array;
}

type Triple = readonly [number, number, number];

/** Each node's barycentric coordinates, times the degree. */
function lattice(p: number): Triple[] {
  if (p <= 0) return p === 0 ? [[0, 0, 0]] : [];
  const along = Array.from({ length: p - 1 }, (_, i) => i + 1);
  return [
    [p, 0, 0],
    [0, p, 0],
    [0, 0, p],
    ...along.map((i): Triple => [p - i, i, 0]),
    ...along.map((i): Triple => [0, p - i, i]),
    ...along.map((i): Triple => [i, 0, p - i]),
    ...lattice(p - 3).map(([a, b, c]): Triple => [a + 1, b + 1, c + 1]),
  ];
}

/** The polynomial in λ that is 1 at m/p and 0 at 0, 1/p, …, (m − 1)/p, and its derivative. */
function factor(p: number, m: number, lambda: number): [value: number, slope: number] {
  let value = 1;
  let slope = 0;
  for (let i = 0; i < m; i++) {
    slope = (slope * (p * lambda - i) + value * p) / (i + 1);
    value *= (p * lambda - i) / (i + 1);
  }
  return [value, slope];
}

export function lagrangeElement(degree: number): Element {
  const nodes = lattice(degree);
  function tabulate(points: ArrayLike<number>): Table {
    const [value, dXi, dEta] = [0, 1, 2].map(() => new Float64Array((points.length / 2) * nodes.length));
    for (let q = 0, k = 0; 2 * q < points.length; q++) {
      const xi = points[2 * q];
      const eta = points[2 * q + 1];
      for (const [i, j, l] of nodes) {
        const [a, da] = factor(degree, i, 1 - xi - eta);
        const [b, db] = factor(degree, j, xi);
        const [c, dc] = factor(degree, l, eta);
        value[k] = a * b * c;
        dXi[k] = (a * db - da * b) * c;
        dEta[k++] = (a * dc - da * c) * b;
      }
    }
    return { value, dXi, dEta };
  }
  return {
    degree,
    size: nodes.length,
    nodes: Float64Array.from(nodes.flatMap(([, j, l]) => [j / degree, l / degree])),
    tabulate,
  };
}

/** P1 with the cubic bubble 27λ₀λ₁λ₂, whose node is the centroid. */
export function bubbleElement(): Element {
  function tabulate(points: ArrayLike<number>): Table {
    const [value, dXi, dEta] = [0, 1, 2].map(() => new Float64Array(2 * points.length));
    for (let q = 0; 2 * q < points.length; q++) {
      const xi = points[2 * q];
      const eta = points[2 * q + 1];
      const rest = 1 - xi - eta;
      const withBubble = (linear: number[], third: number): number[] => [
        ...linear.map((part) => part - third),
        3 * third,
      ];
      value.set(withBubble([rest, xi, eta], 9 * rest * xi * eta), 4 * q);
      dXi.set(withBubble([-1, 1, 0], 9 * (rest - xi) * eta), 4 * q);
      dEta.set(withBubble([-1, 0, 1], 9 * (rest - eta) * xi), 4 * q);
    }
    return { value, dXi, dEta };
  }
  return { degree: 3, size: 4, nodes: Float64Array.of(0, 0, 1, 0, 0, 1, 1 / 3, 1 / 3), tabulate };
}
