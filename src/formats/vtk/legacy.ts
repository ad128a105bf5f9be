import { checkElementCount, checkNodeCount } from "../../mesh/limits.js";
import { type Scanner, truncated } from "../text/scanner.js";
import {
  binaryValues,
  checked,
  damaged,
  notUnstructured,
  NUMBER_TYPES,
  textValues,
  type VtkArray,
  type VtkGrid,
} from "./grid.js";

const TYPE_NAMES = new Map([
  ...Object.entries({ char: "Int8", signed_char: "Int8", short: "Int16", int: "Int32", long: "Int64" }),
  ...Object.entries({ unsigned_char: "UInt8", unsigned_short: "UInt16", unsigned_int: "UInt32" }),
  ...Object.entries({ unsigned_long: "UInt64", vtkidtype: "Int32", float: "Float32", double: "Float64" }),
  ...Array.from(NUMBER_TYPES.keys(), (name): [string, string] => [`vtktype${name.toLowerCase()}`, name]),
]);

/** The attributes whose line is "KEYWORD name type". */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1 }),
);

/** Reads a file in VTK's legacy format, of any version up to 5.1, in text or binary. */
export function readLegacyVtk(scanner: Scanner): VtkGrid {
  scanner.position = 0;
  scanner.skipPast("DataFile");
  scanner.restOfLine();
  // The title may be empty.
  scanner.restOfLine();
  const keyword = (): string => scanner.word().toUpperCase();
  const encoding = keyword();
  if (encoding !== "ASCII" && encoding !== "BINARY") throw scanner.unexpected("ASCII or BINARY");
  const isBinary = encoding === "BINARY";
  if (keyword() !== "DATASET") throw scanner.unexpected("DATASET");
  if (keyword() !== "UNSTRUCTURED_GRID") throw notUnstructured(scanner.token());

  /** Steps over the numbers that start on the next line, and returns a way to decode them. */
  function array(count: number, typeName: string): () => Float64Array {
    const type = NUMBER_TYPES.get(TYPE_NAMES.get(typeName.toLowerCase()) ?? "");
    if (!type) throw scanner.unexpected("a type of number");
    if (isBinary) scanner.restOfLine();
    const start = scanner.position;
    if (isBinary) {
      scanner.isBinary = true;
      scanner.position += count * type.width;
      if (scanner.position > scanner.bytes.length) throw truncated("the rest of an array");
      return () => binaryValues(scanner.bytes.subarray(start, start + count * type.width), type, false);
    }
    for (let i = 0; i < count; i++) if (!scanner.advance()) throw truncated("the rest of an array");
    return () => {
      scanner.position = start;
      return textValues(scanner, count);
    };
  }
  /** Takes the next word if it is this one. In a binary file, data may stand there instead. */
  function accept(wanted: string): boolean {
    const { position } = scanner;
    if (keyword() === wanted) return true;
    scanner.position = position;
    return false;
  }
  function skipMetadata(): void {
    if (!accept("METADATA")) return;
    scanner.restOfLine();
    while (scanner.restOfLine() !== "");
  }

  const [pointData, cellData]: VtkArray[][] = [[], []];
  const parts = new Map<string, Float64Array>();
  let owner = { arrays: [] as VtkArray[], count: 0 };
  const counts = new Map<VtkArray[], number>();
  const add = (name: string, components: number, type: string, tuples = owner.count): void => {
    const values = array(components * tuples, type);
    const unescaped = name.replaceAll(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    if (tuples === owner.count) owner.arrays.push({ name: unescaped, components, values });
  };
  for (let word = keyword(); word !== ""; word = keyword()) {
    if (word === "POINTS") {
      const count = scanner.count();
      checkNodeCount(count);
      parts.set("points", array(3 * count, scanner.word())());
    } else if (word === "CELLS") {
      const [count, size] = [scanner.count(), scanner.count()];
      checkElementCount(count);
      const isSplit = accept("OFFSETS");
      const first = isSplit ? array(count, scanner.word())() : array(size, "int")();
      skipMetadata();
      if (isSplit && !accept("CONNECTIVITY")) throw scanner.unexpected("CONNECTIVITY");
      const [offsets, nodes] = isSplit ? [first.subarray(1), array(size, scanner.word())()] : unpack(first, count);
      parts.set("offsets", offsets).set("connectivity", nodes);
    } else if (word === "CELL_TYPES") {
      parts.set("types", array(scanner.count(), "int")());
    } else if (word === "POINT_DATA" || word === "CELL_DATA") {
      owner = { arrays: word === "POINT_DATA" ? pointData : cellData, count: scanner.count() };
      if ((counts.get(owner.arrays) ?? owner.count) !== owner.count) throw scanner.unexpected("the same count");
      counts.set(owner.arrays, owner.count);
    } else if (word === "FIELD") {
      scanner.advance();
      for (let left = scanner.count(); left > 0; left--) {
        const [name, components, tuples] = [scanner.word(), scanner.count(), scanner.count()];
        add(name, components, scanner.word(), tuples);
        skipMetadata();
      }
    } else if (word === "SCALARS") {
      const [name, type] = [scanner.word(), scanner.word()];
      const components = accept("LOOKUP_TABLE") ? undefined : scanner.count();
      if (components === undefined || accept("LOOKUP_TABLE")) scanner.advance();
      add(name, components ?? 1, type);
    } else if (word === "TEXTURE_COORDINATES") {
      add(scanner.word(), scanner.count(), scanner.word());
    } else if (word === "LOOKUP_TABLE" || word === "COLOR_SCALARS") {
      scanner.advance();
      array(scanner.count() * (word === "LOOKUP_TABLE" ? 4 : owner.count), "unsigned_char");
    } else {
      const components = COMPONENTS.get(word);
      if (!components) throw scanner.unexpected("a keyword of VTK");
      add(scanner.word(), components, scanner.word());
    }
    skipMetadata();
  }

  const [points, connectivity, offsets, types] = ["points", "connectivity", "offsets", "types"].map((name) => {
    const part = parts.get(name);
    if (!part) throw truncated(`the ${name} of the grid`);
    return part;
  });
  const fits = (arrays: VtkArray[], count: number): boolean => (counts.get(arrays) ?? count) === count;
  if (!fits(pointData, points.length / 3) || !fits(cellData, types.length)) throw damaged("The fields miss the grid");
  const format = `VTK ${isBinary ? "binary" : "text"}`;
  return checked({ format, points, connectivity, offsets, types, pointData, cellData });
}

/** Before version 5, each cell is its number of nodes and then the nodes. Returns the offsets and the connectivity. */
function unpack(list: Float64Array, count: number): Float64Array[] {
  if (count > list.length) throw damaged("There are fewer cells than declared");
  const [offsets, nodes] = [new Float64Array(count), new Float64Array(list.length - count)];
  for (let cell = 0, end = 0; cell < count; cell++) {
    const size = list[end + cell];
    if (!Number.isInteger(size) || size < 0 || end + size > nodes.length) throw damaged("A cell has a wrong size");
    for (let k = 0; k < size; k++, end++) nodes[end] = list[end + cell + 1];
    offsets[cell] = end;
  }
  return [offsets, nodes];
}
