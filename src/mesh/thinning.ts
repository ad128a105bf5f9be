// Coarsens a mesh that has no hierarchy. Each pass keeps a maximal independent set of vertices, as in Guillard (1993),
// "Node-nested multi-grid method with Delaunay coarsening", and moves each of the others onto one of them.
import { buildMesh } from "./build.js";
import type { Mesh, MeshPart } from "./mesh.js";

/** A coarser mesh, with straight sides. */
export interface Thinned {
  readonly mesh: Mesh;
  /** For each vertex of the fine mesh, the one of the coarse mesh that it was moved to. */
  readonly vertexOf: Int32Array;
}

/** A vertex stays where its line turns by more than 15°. */
const STRAIGHT = Math.cos(Math.PI / 12);
/** A move may leave cells of this quality, or else of this fraction of the worst that was there. */
const FAIR_QUALITY = 0.3;
const WORST_LOSS = 0.5;
/** A pass that leaves more than this fraction of the cells is the last. */
const STAGNANT = 0.8;

const INNER = 0;
const ON_LINE = 1;
const CORNER = 2;
const GONE = 3;
const KEPT = 1;
const SPARE = 2;

/** Thins a mesh to about `cells` cells, if it can. Corners, tagged lines, regions and the grading are kept. */
export function thin(mesh: Mesh, cells: number): Thinned {
  const thinning = new Thinning(mesh);
  for (let before = Infinity; thinning.cellCount > cells && thinning.cellCount < STAGNANT * before;) {
    before = thinning.cellCount;
    thinning.pass();
  }
  return thinning.result();
}

/** A number for each item, which two items share only if they lie in the same parts. It is 0 outside all parts. */
function memberships(count: number, parts: readonly MeshPart[]): Int32Array {
  const labels = new Int32Array(count);
  let last = 0;
  for (const { members } of parts) {
    const split = new Map<number, number>();
    for (const member of members) {
      if (!split.has(labels[member])) split.set(labels[member], ++last);
      labels[member] = split.get(labels[member]) as number;
    }
  }
  return labels;
}

const following = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
const preceding = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/** A line is a chain of edges on the boundary, with a tag, or between regions. */
class Thinning {
  cellCount: number;
  private readonly mesh: Mesh;
  /** The vertex at each corner of each cell, or −1 once the cell is gone. */
  private readonly triangles: Int32Array;
  /** The corners at each vertex, as linked lists. */
  private readonly firstCorner: Int32Array;
  private readonly nextCorner: Int32Array;
  private readonly kind: Uint8Array;
  /** The two neighbours of each vertex on a line. */
  private readonly along: Int32Array;
  private readonly movedTo: Int32Array;
  /** The cells round the vertex in hand: its corner in each, and the other two vertices. */
  private readonly star: number[] = [];
  private starSize: number = 0;

  constructor(mesh: Mesh) {
    const { vertexCount, cellCount, edgeCount, edges, edgeCells, triangles } = mesh;
    this.mesh = mesh;
    this.cellCount = cellCount;
    this.triangles = new Int32Array(triangles);
    this.firstCorner = new Int32Array(vertexCount).fill(-1);
    this.nextCorner = new Int32Array(triangles.length);
    this.kind = new Uint8Array(vertexCount);
    this.along = new Int32Array(2 * vertexCount).fill(-1);
    this.movedTo = new Int32Array(vertexCount);
    for (let corner = 0; corner < triangles.length; corner++) this.attach(corner, triangles[corner]);

    const [tags, regions] = [memberships(edgeCount, mesh.boundaries), memberships(cellCount, mesh.regions)];
    const tagAt = new Int32Array(vertexCount);
    for (let edge = 0; edge < edgeCount; edge++) {
      const right = edgeCells[2 * edge + 1];
      if (right >= 0 && tags[edge] === 0 && regions[right] === regions[edgeCells[2 * edge]]) continue;
      for (let end = 0; end < 2; end++) {
        const v = edges[2 * edge + end];
        const isFirst = this.kind[v] === INNER;
        this.kind[v] = isFirst || (this.along[2 * v + 1] < 0 && tagAt[v] === tags[edge]) ? ON_LINE : CORNER;
        this.along[2 * v + (isFirst ? 0 : 1)] = edges[2 * edge + 1 - end];
        tagAt[v] = tags[edge];
      }
    }
    for (let v = 0; v < vertexCount; v++)
      if (this.kind[v] === ON_LINE && this.along[2 * v + 1] < 0) this.kind[v] = CORNER;
  }

  pass(): void {
    const { kind, star, along } = this;
    const fate = new Uint8Array(kind.length);
    for (let v = 0; v < kind.length; v++) if (kind[v] === ON_LINE && !this.isStraightAt(v)) kind[v] = CORNER;
    for (const wanted of [CORNER, ON_LINE, INNER]) {
      for (let v = 0; v < kind.length; v++) {
        if (kind[v] !== wanted || (fate[v] === SPARE && wanted !== CORNER)) continue;
        fate[v] = KEPT;
        if (wanted === ON_LINE) for (const w of [along[2 * v], along[2 * v + 1]]) fate[w] ||= SPARE;
        this.gather(v);
        for (let i = 0; i < this.starSize; i += 3) {
          if (wanted === CORNER || kind[star[i + 1]] === INNER) fate[star[i + 1]] ||= SPARE;
          if (wanted === CORNER) fate[star[i + 2]] ||= SPARE;
        }
      }
    }
    // A vertex that cannot move at first often can once its neighbours have.
    for (let sweep = 0; sweep < 2; sweep++)
      for (let v = 0; v < kind.length; v++) if (fate[v] === SPARE && kind[v] !== GONE) this.remove(v, fate);
  }

  result(): Thinned {
    const { mesh, kind, movedTo } = this;
    const survivor = (v: number): number => (kind[v] === GONE ? (movedTo[v] = survivor(movedTo[v])) : v);
    const triangles = this.triangles.filter((v) => v >= 0);
    const cellOf = new Int32Array(mesh.cellCount);
    for (let cell = 0, count = 0; cell < mesh.cellCount; cell++)
      cellOf[cell] = this.triangles[3 * cell] < 0 ? -1 : count++;
    const lines: number[] = [];
    const boundaries = mesh.boundaries.map((part) => ({
      ...part,
      members: Array.from(part.members).flatMap((edge) => {
        const [a, b] = [survivor(mesh.edges[2 * edge]), survivor(mesh.edges[2 * edge + 1])];
        return a === b ? [] : [lines.push(a, b) / 2 - 1];
      }),
    }));
    const regions = mesh.regions.map((part) => ({
      ...part,
      members: part.members.map((cell) => cellOf[cell]).filter((cell) => cell >= 0),
    }));
    const built = buildMesh({ nodes: mesh.vertices, triangles, lines, boundaries, regions });
    return {
      mesh: { ...built.mesh, isAxisymmetric: mesh.isAxisymmetric },
      vertexOf: movedTo.map((_, v) => built.vertexOf[survivor(v)]),
    };
  }

  private attach(corner: number, v: number): void {
    this.triangles[corner] = v;
    this.nextCorner[corner] = this.firstCorner[v];
    this.firstCorner[v] = corner;
  }

  private gather(v: number): void {
    const { triangles, star } = this;
    let size = 0;
    for (let corner = this.firstCorner[v]; corner >= 0; corner = this.nextCorner[corner]) {
      if (triangles[corner] < 0) continue;
      star[size++] = corner;
      star[size++] = triangles[following(corner)];
      star[size++] = triangles[preceding(corner)];
    }
    this.starSize = size;
  }

  private isStraightAt(v: number): boolean {
    const { vertices } = this.mesh;
    const [a, b] = [this.along[2 * v], this.along[2 * v + 1]];
    const [ax, ay] = [vertices[2 * v] - vertices[2 * a], vertices[2 * v + 1] - vertices[2 * a + 1]];
    const [bx, by] = [vertices[2 * b] - vertices[2 * v], vertices[2 * b + 1] - vertices[2 * v + 1]];
    return ax * bx + ay * by > STRAIGHT * Math.hypot(ax, ay) * Math.hypot(bx, by);
  }

  /** Of the worst cell in the star, with its centre at w: 1 if equilateral, and negative if inverted. It stops at `least`. */
  private quality(w: number, least: number): number {
    const { star } = this;
    const { vertices } = this.mesh;
    let worst = 1;
    for (let i = 0; i < this.starSize && worst > least; i += 3) {
      const a = star[i + 1];
      const b = star[i + 2];
      if (a === w || b === w) continue;
      const ax = vertices[2 * a] - vertices[2 * w];
      const ay = vertices[2 * a + 1] - vertices[2 * w + 1];
      const bx = vertices[2 * b] - vertices[2 * w];
      const by = vertices[2 * b + 1] - vertices[2 * w + 1];
      const squares = ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by;
      worst = Math.min(worst, (Math.sqrt(3) * (ax * by - ay * bx)) / squares);
    }
    return worst;
  }

  /** Moves v onto the kept neighbour that leaves the best cells, unless all leave poor ones. */
  private remove(v: number, fate: Uint8Array): void {
    const { star, along, kind } = this;
    const isOnLine = kind[v] === ON_LINE;
    if (isOnLine && !this.isStraightAt(v)) return;
    this.gather(v);
    let best = Math.min(FAIR_QUALITY, WORST_LOSS * this.quality(v, 0));
    let target = -1;
    for (let i = 0; i < (isOnLine ? 2 : this.starSize / 3); i++) {
      const w = isOnLine ? along[2 * v + i] : star[3 * i + 1];
      const quality = fate[w] === KEPT ? this.quality(w, best) : 0;
      if (!(quality > best)) continue;
      best = quality;
      target = w;
    }
    if (target < 0) return;
    for (let i = 0; i < this.starSize; i += 3) {
      const corner = star[i];
      if (star[i + 1] === target || star[i + 2] === target) {
        this.triangles[corner] = this.triangles[following(corner)] = this.triangles[preceding(corner)] = -1;
        this.cellCount--;
      } else this.attach(corner, target);
    }
    for (let side = 0; isOnLine && side < 2; side++) {
      const w = along[2 * v + side];
      along[2 * w + (along[2 * w] === v ? 0 : 1)] = along[2 * v + 1 - side];
    }
    kind[v] = GONE;
    this.movedTo[v] = target;
  }
}
