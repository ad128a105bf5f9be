import { InputError } from "../../errors.js";
import { checkElementCount, checkNodeCount } from "../../mesh/limits.js";
import type { MeshDraft, Shape } from "./draft.js";
import { gmshShape } from "./gmsh-elements.js";
import type { GmshLink } from "./gmsh-periodic.js";
import { onePartition } from "./refusals.js";
import type { Numbers, Scanner } from "../text/scanner.js";

/** The readers of the sections that are special to Gmsh 2.2, by name. */
export function gmsh2Sections(
  scanner: Scanner,
  numbers: Numbers,
  draft: MeshDraft,
  links: GmshLink[],
): Map<string, () => void> {
  const partitions = new Set<number>();

  /** The count that heads a section is a line of text, in a binary file too. */
  function readCount(): number {
    const count = scanner.count();
    if (scanner.isBinary) scanner.restOfLine();
    return count;
  }

  function readNodes(isParametric: boolean): void {
    const count = readCount();
    checkNodeCount(count);
    for (let i = 0; i < count; i++) {
      draft.nodes.addTag(numbers.count());
      draft.nodes.addCoordinates(numbers.real(), numbers.real(), numbers.real());
      if (!isParametric) continue;
      // The dimension and tag of the node's entity, and its parameters on a curve or a surface.
      const dimension = numbers.count();
      numbers.integer();
      if (dimension < 3) for (let k = 0; k < dimension; k++) numbers.real();
    }
  }

  function readElementCount(): number {
    const count = readCount();
    checkElementCount(count);
    return count;
  }

  function readTextElements(): void {
    for (let left = readElementCount(); left > 0; left--) readElement(numbers.count(), readShape(), numbers.count());
  }

  /** Binary elements come in runs that share their type and their number of labels. */
  function readBinaryElements(): void {
    for (let left = readElementCount(); left > 0;) {
      const shape = readShape();
      const count = numbers.count();
      const labelCount = numbers.count();
      if (count > left) throw new InputError("There are more elements than declared. Export the mesh again.");
      for (let i = 0; i < count; i++) readElement(numbers.count(), shape, labelCount);
      left -= count;
    }
  }

  function readElements(): void {
    if (scanner.isBinary) readBinaryElements();
    else readTextElements();
    const [first] = partitions;
    if (partitions.size === 1 && first > 0) throw onePartition(`partition ${first}`);
  }

  function readShape(): Shape {
    return gmshShape(numbers.integer());
  }

  /** The labels start with the physical group and the entity. An element in several groups is listed once for each. */
  function readElement(tag: number, shape: Shape, labelCount: number): void {
    const group = labelCount > 0 ? Math.abs(numbers.integer()) : 0;
    const entity = labelCount > 1 ? numbers.integer() : 0;
    // Then come the number of its partitions, and the one that owns it.
    let partition = 0;
    for (let k = 2; k < labelCount; k++) {
      const label = numbers.integer();
      if (k === 3) partition = label;
    }
    if (shape.dimension === 2 && partitions.size < 2) partitions.add(partition);
    const index = draft.readElement(numbers, shape, tag);
    draft.assign(shape, group, index);
    if (shape.dimension === 1) draft.curveLines.add(entity, index);
  }

  /** This section is text, in a binary file too. */
  function readPeriodic(): void {
    for (let left = scanner.count(); left > 0; left--) {
      const dimension = scanner.count();
      const entities = [scanner.integer(), scanner.integer()] as const;
      const hasMatrix = scanner.word() === "Affine";
      if (!hasMatrix) scanner.position = scanner.start;
      const affine = Array.from({ length: hasMatrix ? 16 : 0 }, () => scanner.real());
      const nodes: [number, number][] = [];
      for (let pairs = scanner.count(); pairs > 0; pairs--) nodes.push([scanner.integer(), scanner.integer()]);
      links.push({ dimension, entities, affine, nodes });
    }
  }

  return new Map([
    ["Nodes", () => readNodes(false)],
    ["ParametricNodes", () => readNodes(true)],
    ["Elements", readElements],
    ["Periodic", readPeriodic],
  ]);
}
