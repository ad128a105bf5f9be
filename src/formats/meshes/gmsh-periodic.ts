import { InputError } from "../../errors.js";
import { boundaryEdges } from "../../mesh/boundaries.js";
import type { BuiltMesh } from "../../mesh/build.js";
import type { Mesh, PeriodicLink } from "../../mesh/mesh.js";
import { linkBetween, pairEdges } from "../../mesh/periodic.js";
import type { MeshDraft } from "./draft.js";

/** An entry of $Periodic: one entity is the image of another. Each pair lists the image first, then the original. */
export interface GmshLink {
  readonly dimension: number;
  readonly entities: readonly [number, number];
  /** A 4 by 4 matrix, row by row, or empty. */
  readonly affine: readonly number[];
  readonly nodes: readonly (readonly [number, number])[];
}

type Shift = PeriodicLink["shift"];
type Pair = readonly [number, number];

/** How far shifts may differ and count as one, as a fraction of their length. Gmsh places nodes iteratively. */
const TOLERANCE = 1e-6;

/** The mesh with one periodic link for each shift among Gmsh's pairs of curves. Other pairs get a note. */
export function withPeriodicLinks(links: readonly GmshLink[], draft: MeshDraft, built: BuiltMesh): Mesh {
  const { mesh } = built;
  const finder = new SideFinder(links, draft, built);
  const merged: { shift: Shift; members: Set<number> }[] = [];
  for (const link of links.filter(({ dimension }) => dimension === 1)) {
    const curves = `curves ${link.entities[1]} and ${link.entities[0]}`;
    const found = translationOf(link, finder, mesh, curves);
    if (typeof found === "string") {
      draft.notes.add(`Left the periodic ${curves} unpaired, as separate boundaries: ${found}.`);
      continue;
    }
    pairEdges(mesh, found);
    const [x, y] = found.shift;
    const same = merged.find(({ shift }) => areClose(shift, [x, y]) || areClose(shift, [-x, -y]));
    if (same) for (const edge of found.members) same.members.add(edge);
    else merged.push({ shift: found.shift, members: new Set(found.members) });
  }
  if (links.length > 0 && links.every(({ dimension }) => dimension !== 1)) {
    draft.notes.add("Ignored $Periodic, which pairs no curves.");
  }
  const periodic = merged.map(({ shift, members }) => ({ members: Int32Array.from(members).sort(), shift }));
  return periodic.length > 0 ? { ...mesh, periodic } : mesh;
}

/** The link that a pair of curves stands for, or the reason why it stands for none. */
function translationOf(link: GmshLink, finder: SideFinder, mesh: Mesh, curves: string): PeriodicLink | string {
  const TURNED = "one is not the other moved without turning, and only such pairs are supported";
  const { affine } = link;
  const hasMatrix = affine.length === 16;
  if (hasMatrix && !(areClose([1, 0], [affine[0], affine[1]]) && areClose([0, 1], [affine[4], affine[5]])))
    return TURNED;

  const [to, from] = [finder.edgesOf(link, 0), finder.edgesOf(link, 1)];
  if (to.length === 0 && from.length === 0) return "the file shows no edge of the outline on them";
  if (to.length === 0 || from.length === 0) {
    throw new InputError(`The file has the edges of only one of the periodic ${curves}. Put both in a Physical Curve.`);
  }
  const between = linkBetween(mesh, from, to);
  const shift: Shift = hasMatrix ? [affine[3], affine[7]] : between.shift;
  if (!hasMatrix && !finder.vertexPairs(link).every((pair) => areClose(shift, offset(mesh, pair)))) return TURNED;
  // Gmsh's Periodic also serves to give two curves the same nodes.
  if (!areFacing(mesh, from, to)) return "they are not opposite sides of the domain";
  return { members: between.members, shift };
}

/** Finds the edges on the curves of a link. A curve in no physical group has no line elements in the file. */
class SideFinder {
  private readonly draft: MeshDraft;
  private readonly built: BuiltMesh;
  /** The edges of the outline at each of its vertices. */
  private readonly edgesAt = new Map<number, number[]>();
  private readonly pointPairs: readonly Pair[];

  constructor(links: readonly GmshLink[], draft: MeshDraft, built: BuiltMesh) {
    this.draft = draft;
    this.built = built;
    this.pointPairs = links.flatMap((link) => (link.dimension === 0 ? this.vertexPairs(link) : []));
    for (const edge of boundaryEdges(built.mesh)) {
      for (const end of endsOf(built.mesh, edge)) this.edgesAt.set(end, [...(this.edgesAt.get(end) ?? []), edge]);
    }
  }

  /** Leaves out the middle nodes, and nodes that are in no triangle. */
  vertexPairs({ nodes }: GmshLink): Pair[] {
    const vertex = (tag: number): number => this.built.vertexOf[this.draft.nodes.find(tag)] ?? -1;
    return nodes.map(([a, b]): Pair => [vertex(a), vertex(b)]).filter(([a, b]) => a >= 0 && b >= 0);
  }

  /** By the curve's lines, or else its paired nodes, or else the nodes that the file lists as inside it. */
  edgesOf(link: GmshLink, side: 0 | 1): Int32Array {
    const { mesh, lineEdges, vertexOf } = this.built;
    const curve = link.entities[side];
    const lines = this.draft.curveLines.membersOf(curve);
    if (lines.length > 0) return distinct(lines.map((line) => lineEdges[line]).filter((edge) => edge >= 0));

    const touching = (vertices: Iterable<number>): Int32Array =>
      distinct([...vertices].flatMap((vertex) => this.edgesAt.get(vertex) ?? []));
    const pairs = this.vertexPairs(link);
    if (pairs.length === 0) return touching(this.draft.curveNodes.membersOf(curve).map((node) => vertexOf[node]));

    // Some writers pair the ends of a curve only as points.
    const own = new Set(pairs.map((pair) => pair[side]));
    const shift = offset(mesh, pairs[0]);
    const points = this.pointPairs.filter((pair) => areClose(shift, offset(mesh, pair))).map((pair) => pair[side]);
    const ends = new Set(points.some((point) => own.has(point)) ? [] : points);
    return touching(own).filter((edge) => endsOf(mesh, edge).every((end) => own.has(end) || ends.has(end)));
  }
}

/** Whether both sides are on the outline and run opposite ways, so that what leaves by one can enter by the other. */
function areFacing(mesh: Mesh, from: Int32Array, to: Int32Array): boolean {
  if ([from, to].some((side) => side.some((edge) => mesh.edgeCells[2 * edge + 1] >= 0))) return false;
  const span = (side: Int32Array, axis: number): number =>
    side.reduce((sum, edge) => sum + offset(mesh, endsOf(mesh, edge))[axis], 0);
  const edgeLength = Math.hypot(...offset(mesh, endsOf(mesh, from[0])));
  return span(from, 0) * span(to, 0) + span(from, 1) * span(to, 1) < -TOLERANCE * edgeLength ** 2;
}

function endsOf({ edges }: Mesh, edge: number): Pair {
  return [edges[2 * edge], edges[2 * edge + 1]];
}

/** The first vertex less the second. */
function offset({ vertices }: Mesh, [a, b]: Pair): Shift {
  return [vertices[2 * a] - vertices[2 * b], vertices[2 * a + 1] - vertices[2 * b + 1]];
}

function areClose(a: Shift, b: Shift): boolean {
  return Math.hypot(a[0] - b[0], a[1] - b[1]) <= TOLERANCE * Math.hypot(...a);
}

function distinct(values: Iterable<number>): Int32Array {
  return Int32Array.from(new Set(values));
}
