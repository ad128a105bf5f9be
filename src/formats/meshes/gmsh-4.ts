import { checkCellCount, checkElementCount, checkNodeCount } from "../../mesh/limits.js";
import type { MeshDraft } from "./draft.js";
import { gmshShape } from "./gmsh-elements.js";
import type { GmshLink } from "./gmsh-periodic.js";
import { onePartition } from "./refusals.js";
import type { Numbers, Scanner } from "../text/scanner.js";

/** The readers of the sections that are special to Gmsh 4.1, by name. */
export function gmsh4Sections(
  scanner: Scanner,
  numbers: Numbers,
  draft: MeshDraft,
  links: GmshLink[],
): Map<string, () => void> {
  /** The physical groups of each point, curve, surface and volume. */
  const groupsOf = [0, 1, 2, 3].map(() => new Map<number, number[]>());

  /** Surfaces that copy the cells of a neighbouring partition. */
  const ghosts = new Set<number>();
  /** The partitions that have a surface in this file. */
  const partitions = new Set<number>();

  /** A count, then that many tags. */
  function readTags(): number[] {
    const tags: number[] = [];
    for (let left = numbers.count(); left > 0; left--) tags.push(numbers.integer());
    return tags;
  }

  function readEntities(isPartitioned: boolean): void {
    const counts = groupsOf.map(() => numbers.count());
    counts.forEach((count, dimension) => {
      for (let i = 0; i < count; i++) {
        const tag = numbers.integer();
        const parentDimension = isPartitioned ? readParent(dimension === 2 && !ghosts.has(tag)) : dimension;
        skipBoundingBox(dimension === 0 ? 3 : 6);
        // The sign of a group gives only the direction in which the entity was added to it.
        const groups = readTags().map(Math.abs);
        if (dimension > 0) readTags();
        // A cut between partitions inherits the groups of the surface it cuts, and is no boundary.
        if (parentDimension === dimension) groupsOf[dimension].set(tag, groups);
      }
    });
  }

  /** Reads what a partitioned entity was cut from, and returns its dimension. */
  function readParent(isSurface: boolean): number {
    const dimension = numbers.integer();
    numbers.integer();
    for (const partition of readTags()) if (isSurface) partitions.add(partition);
    return dimension;
  }

  /** Not read as numbers, because the box of an empty entity may be infinite. */
  function skipBoundingBox(size: number): void {
    if (scanner.isBinary) scanner.position += 8 * size;
    else for (let k = 0; k < size; k++) scanner.advance();
  }

  function readPartitionedEntities(): void {
    const count = numbers.count();
    for (let left = numbers.count(); left > 0; left--) {
      ghosts.add(numbers.integer());
      numbers.integer();
    }
    readEntities(true);
    if (count > 1 && partitions.size === 1) throw onePartition(`one of the ${count} partitions`);
  }

  /** The number of blocks, from a header that also has the total and the range of their tags. */
  function readBlockCount(checkTotal: (count: number) => void): number {
    const blocks = numbers.count();
    checkTotal(numbers.count());
    for (let k = 0; k < 2; k++) numbers.count();
    return blocks;
  }

  function readNodes(): void {
    for (let left = readBlockCount(checkNodeCount); left > 0; left--) {
      const dimension = numbers.integer();
      const entity = numbers.integer();
      const parameters = numbers.integer() === 0 ? 0 : dimension;
      const count = numbers.count();
      checkNodeCount(count);
      for (let i = 0; i < count; i++) {
        if (dimension === 1) draft.curveNodes.add(entity, draft.nodes.count);
        draft.nodes.addTag(numbers.count());
      }
      for (let i = 0; i < count; i++) {
        draft.nodes.addCoordinates(numbers.real(), numbers.real(), numbers.real());
        for (let k = 0; k < parameters; k++) numbers.real();
      }
    }
  }

  function readElements(): void {
    for (let left = readBlockCount(checkElementCount); left > 0; left--) {
      numbers.integer();
      const entity = numbers.integer();
      const shape = gmshShape(numbers.integer());
      const count = numbers.count();
      if (shape.dimension === 2) checkCellCount(count);

      const groupNumbers = groupsOf[shape.dimension].get(entity) ?? [];
      for (let i = 0; i < count; i++) {
        const index = draft.readElement(numbers, shape, numbers.count());
        for (const number of groupNumbers) draft.assign(shape, number, index);
        if (shape.dimension === 1) draft.curveLines.add(entity, index);
      }
    }
  }

  function readPeriodic(): void {
    for (let left = numbers.count(); left > 0; left--) {
      const dimension = numbers.integer();
      const entities = [numbers.integer(), numbers.integer()] as const;
      const affine: number[] = [];
      for (let values = numbers.count(); values > 0; values--) affine.push(numbers.real());
      const nodes: [number, number][] = [];
      for (let pairs = numbers.count(); pairs > 0; pairs--) nodes.push([numbers.count(), numbers.count()]);
      links.push({ dimension, entities, affine, nodes });
    }
  }

  /** Binary data starts right after the line that names the section. */
  const section = (read: () => void) => (): void => {
    if (scanner.isBinary) scanner.restOfLine();
    read();
  };
  return new Map([
    ["Entities", section(() => readEntities(false))],
    ["PartitionedEntities", section(readPartitionedEntities)],
    ["Nodes", section(readNodes)],
    ["Elements", section(readElements)],
    ["Periodic", section(readPeriodic)],
  ]);
}
