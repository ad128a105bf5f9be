import { meshExtent } from "../../mesh/measure.js";
import type { Mesh, PeriodicLink } from "../../mesh/mesh.js";
import { pairEdges } from "../../mesh/periodic.js";
import { LineWriter } from "../text/line-writer.js";
import { GMSH_TYPE } from "./gmsh-elements.js";
import { numbered, type NumberedPart } from "./labels.js";

/** Edges or cells that are all in the same groups. Gmsh attaches groups to entities, not to elements. */
interface Entity {
  /** The number 0 sets an entity apart without putting it in a group. */
  readonly groups: readonly number[];
  readonly members: number[];
}

/** Periodic edges and their images, in the same order. */
interface CurvePair {
  readonly shift: PeriodicLink["shift"];
  readonly from: number[];
  readonly to: number[];
}

/**
 * A mesh as Gmsh 4.1 text, which reads back with the same coordinates and the same numbering of vertices, edges and
 * cells, and with its periodic links. A part without a positive number gets a free one, and its label as its name.
 */
export function writeGmsh(mesh: Mesh): string {
  const boundaries = numbered(mesh.boundaries);
  const regions = numbered(mesh.regions);
  const pairs = curvePairs(mesh, entities(boundaries, mesh.edgeCount));
  const sides = pairs
    .flatMap(({ from, to }) => [from, to])
    .map((edges) => ({ number: 0, members: Int32Array.from(edges) }));
  const curves = entities([...boundaries, ...sides], mesh.edgeCount).filter(({ groups }) => groups.length > 0);
  const surfaces = entities(regions, mesh.cellCount);
  const names = [...nameLines(1, boundaries), ...nameLines(2, regions)];
  return [
    section("MeshFormat", ["4.1 0 8"]),
    names.length > 0 ? section("PhysicalNames", [`${names.length}`, ...names]) : "",
    section("Entities", entityLines(mesh, curves, surfaces)),
    section("Nodes", nodeLines(mesh)),
    section("Elements", elementLines(mesh, curves, surfaces)),
    pairs.length > 0 ? section("Periodic", periodicLines(mesh, pairs, curves)) : "",
  ].join("");
}

function section(name: string, lines: readonly string[]): string {
  return `$${name}\n${lines.join("\n")}\n$End${name}\n`;
}

/** Splits the indices below `count` by the groups that they are in. */
function entities(groups: readonly NumberedPart[], count: number): Entity[] {
  const found: Entity[] = [{ groups: [], members: [] }];
  const entityOf = new Int32Array(count);
  for (const { number, members } of groups) {
    const splitOff = new Map<number, number>();
    for (const member of members) {
      const old = entityOf[member];
      entityOf[member] = splitOff.get(old) ?? found.push({ groups: [...found[old].groups, number], members: [] }) - 1;
      splitOff.set(old, entityOf[member]);
    }
  }
  entityOf.forEach((entity, member) => found[entity].members.push(member));
  return found.filter(({ members }) => members.length > 0);
}

/** The index of the entity that holds each edge. */
function entityOfEdges({ edgeCount }: Mesh, curves: readonly Entity[]): Int32Array {
  const entityOf = new Int32Array(edgeCount);
  curves.forEach(({ members }, entity) => members.forEach((edge) => (entityOf[edge] = entity)));
  return entityOf;
}

/** Gmsh pairs whole entities, so a link is cut wherever the groups change on either of its sides. */
function curvePairs(mesh: Mesh, curves: readonly Entity[]): CurvePair[] {
  const entityOf = entityOfEdges(mesh, curves);
  return (mesh.periodic ?? []).flatMap((link) => {
    const edges = pairEdges(mesh, link);
    const pieces = new Map<string, CurvePair>();
    for (let i = 0; i < edges.length; i += 2) {
      const key = `${entityOf[edges[i]]} ${entityOf[edges[i + 1]]}`;
      const piece = pieces.get(key) ?? { shift: link.shift, from: [], to: [] };
      piece.from.push(edges[i]);
      piece.to.push(edges[i + 1]);
      pieces.set(key, piece);
    }
    return [...pieces.values()];
  });
}

function periodicLines(mesh: Mesh, pairs: readonly CurvePair[], curves: readonly Entity[]): string[] {
  const { vertexCount, edges, midpoints } = mesh;
  const entityOf = entityOfEdges(mesh, curves);
  const links = pairs.flatMap(({ shift: [x, y], from, to }) => {
    // An edge and its image run opposite ways.
    const originals = new Map<number, number>();
    to.forEach((image, i) => {
      originals.set(edges[2 * image], edges[2 * from[i] + 1]).set(edges[2 * image + 1], edges[2 * from[i]]);
      if (midpoints) originals.set(vertexCount + image, vertexCount + from[i]);
    });
    return [
      `1 ${entityOf[to[0]] + 1} ${entityOf[from[0]] + 1}`,
      `16 1 0 0 ${x} 0 1 0 ${y} 0 0 1 0 0 0 0 1`,
      `${originals.size}`,
      ...Array.from(originals, ([image, original]) => `${image + 1} ${original + 1}`),
    ];
  });
  return [`${pairs.length}`, ...links];
}

function nameLines(dimension: number, groups: readonly NumberedPart[]): string[] {
  return groups.flatMap(({ name, number }) =>
    name ? `${dimension} ${number} "${name.replaceAll(/[\r\n]/g, " ")}"` : [],
  );
}

function entityLines(mesh: Mesh, curves: readonly Entity[], surfaces: readonly Entity[]): string[] {
  const { x, y } = meshExtent(mesh);
  const box = `${x[0]} ${y[0]} 0 ${x[1]} ${y[1]} 0`;
  // Group 0 stands for none: meshio fails on a file in which only some entities have a group.
  const line = (entity: Entity, i: number): string => {
    const groups = entity.groups.filter((number) => number > 0);
    return `${i + 1} ${box} ${groups.length > 0 ? `${groups.length} ${groups.join(" ")}` : "1 0"} 0`;
  };
  return [`0 ${curves.length} ${surfaces.length} 0`, ...curves.map(line), ...surfaces.map(line)];
}

/** One block: the vertices, then in a curved mesh the middle of every edge. */
function nodeLines({ vertices, midpoints = new Float64Array() }: Mesh): string[] {
  const count = (vertices.length + midpoints.length) / 2;
  const lines = new LineWriter();
  for (let tag = 1; tag <= count; tag++) lines.count(tag).endLine();
  for (const points of [vertices, midpoints]) {
    for (let i = 0; i < points.length; i += 2)
      lines
        .real(points[i])
        .real(points[i + 1])
        .count(0)
        .endLine();
  }
  return [`1 ${count} 1 ${count}`, `2 1 0 ${count}`, lines.text()];
}

/** A triangle's tag is its cell's number, so that the order of cells survives their division into entities. */
function elementLines(mesh: Mesh, curves: readonly Entity[], surfaces: readonly Entity[]): string[] {
  const { vertexCount, cellCount, edges, triangles, cellEdges, midpoints } = mesh;
  const middle = (edge: number): string => (midpoints ? ` ${vertexCount + edge + 1}` : "");
  const count = curves.reduce((sum, { members }) => sum + members.length, cellCount);
  const lines = [`${curves.length + surfaces.length} ${count} 1 ${count}`];

  let lineTag = cellCount;
  curves.forEach(({ members }, i) => {
    lines.push(`1 ${i + 1} ${midpoints ? GMSH_TYPE.line3 : GMSH_TYPE.line2} ${members.length}`);
    for (const edge of members) {
      lines.push(`${++lineTag} ${edges[2 * edge] + 1} ${edges[2 * edge + 1] + 1}${middle(edge)}`);
    }
  });
  surfaces.forEach(({ members }, i) => {
    lines.push(`2 ${i + 1} ${midpoints ? GMSH_TYPE.triangle6 : GMSH_TYPE.triangle3} ${members.length}`);
    const block = new LineWriter();
    for (const cell of members) {
      block.count(cell + 1);
      for (let k = 3 * cell; k < 3 * cell + 3; k++) block.count(triangles[k] + 1);
      for (let k = 3 * cell; midpoints && k < 3 * cell + 3; k++) block.count(vertexCount + cellEdges[k] + 1);
      block.endLine();
    }
    lines.push(block.text());
  });
  return lines;
}
