import { InputError } from "../../errors.js";
import { checkElementCount, checkNodeCount, LimitError } from "../../mesh/limits.js";
import { Scanner, truncated } from "../text/scanner.js";
import { attributeOf } from "../text/xml.js";
import { base64Bytes, rawBytes, readBlocks } from "./blocks.js";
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

const [LESS, GREATER, UNDERSCORE] = [0x3c, 0x3e, 0x5f];
const LONGEST_TAG = 10_000;
/** As doubles, over all the arrays that are decoded. A small compressed file could otherwise fill the memory. */
const MAX_GIGABYTES = 2;
/** Of a triangle of degree 4. */
const MOST_NODES = 15;

interface Element {
  readonly tag: string;
  readonly parent: string;
  readonly start: number;
  content?: Uint8Array;
}

/** Reads a VTU file: text, inline or appended, and compressed with zlib or not. */
export function readXmlVtk(scanner: Scanner): VtkGrid {
  const { tags, arrays, appended } = findElements(scanner);
  const file = tags.get("VTKFile") ?? "";
  const compressor = attributeOf(file, "compressor");
  const header = NUMBER_TYPES.get(attributeOf(file, "header_type") ?? "UInt32");
  if (!header?.width || !/^(U?Int(32|64))?$/.test(attributeOf(file, "header_type") ?? "")) {
    throw damaged("The header's type is unknown");
  }
  const layout = {
    header,
    isLittleEndian: attributeOf(file, "byte_order") !== "BigEndian",
    isCompressed: !!compressor,
  };

  let decoded = 0;
  const decode = ({ tag, start, content = new Uint8Array() }: Element, count: number): Float64Array => {
    scanner.start = start;
    if ((decoded += 8 * count) > MAX_GIGABYTES * 1e9) {
      throw new LimitError(`The arrays unpack to more than the limit of ${MAX_GIGABYTES} GB. Save fewer fields.`);
    }
    const format = attributeOf(tag, "format") ?? "ascii";
    if (format === "ascii") {
      const text = new Scanner(content);
      const values = textValues(text, count);
      if (text.advance()) throw damaged("An array is longer than declared");
      return values;
    }
    if (compressor && compressor !== "vtkZLibDataCompressor") {
      throw new InputError(`The data is compressed by ${compressor}. Save it with ZLib, or with no compression.`);
    }
    const type = NUMBER_TYPES.get(attributeOf(tag, "type") ?? "");
    if (!type) throw damaged("An array's type is unknown");
    const isInline = format !== "appended";
    const bytes = isInline ? content : appended.subarray(countOf(tag, "offset"));
    const isRaw = !isInline && attributeOf(tags.get("AppendedData") ?? "", "encoding") === "raw";
    const take = isRaw ? rawBytes(bytes) : base64Bytes(bytes);
    return binaryValues(readBlocks(take, count * type.width, layout), type, layout.isLittleEndian);
  };
  const part = (owner: string, name: string | undefined, count: number): Float64Array => {
    const found = arrays.find(({ parent, tag }) => parent === owner && (!name || attributeOf(tag, "Name") === name));
    if (!found) throw damaged(`The ${name ?? "points"} of the grid are missing`);
    return decode(found, count);
  };
  const fields = (owner: string, count: number): VtkArray[] =>
    arrays
      .filter(({ parent, tag }) => parent === owner && NUMBER_TYPES.has(attributeOf(tag, "type") ?? ""))
      .map((element) => {
        const components = attributeOf(element.tag, "NumberOfComponents")
          ? countOf(element.tag, "NumberOfComponents")
          : 1;
        const name = attributeOf(element.tag, "Name") ?? "";
        return { name, components, values: () => decode(element, components * count) };
      });

  const [pointCount, cellCount] = ["NumberOfPoints", "NumberOfCells"].map((name) => countOf(tags.get("Piece"), name));
  const offsets = part("Cells", "offsets", cellCount);
  const size = offsets.at(-1) ?? 0;
  if (!Number.isInteger(size) || size < 0) throw damaged("The cells do not fit the points");
  if (size > MOST_NODES * cellCount)
    throw new InputError("The cells have too many nodes. Export a plane mesh of order 2.");
  return checked({
    format: "VTU",
    points: part("Points", undefined, 3 * pointCount),
    connectivity: part("Cells", "connectivity", size),
    offsets,
    types: part("Cells", "types", cellCount),
    pointData: fields("PointData", pointCount),
    cellData: fields("CellData", cellCount),
  });
}

function countOf(tag: string | undefined, name: string): number {
  const text = attributeOf(tag ?? "", name)?.trim() ?? "";
  if (!/^\d{1,15}$/.test(text)) throw damaged(`${name} is missing or no count`);
  return Number(text);
}

/** Raw appended data makes the file invalid XML, so its tags are found in the bytes, up to that data. */
function findElements(scanner: Scanner): { tags: Map<string, string>; arrays: Element[]; appended: Uint8Array } {
  const { bytes } = scanner;
  const decoder = new TextDecoder();
  const tags = new Map<string, string>();
  const arrays: Element[] = [];
  const open: string[] = [];
  for (let start = bytes.indexOf(LESS); start >= 0;) {
    scanner.start = scanner.position = start;
    const isComment = bytes[start + 1] === 0x21 && bytes[start + 2] === 0x2d;
    const end = isComment ? (scanner.skipPast("-->") ? scanner.position : 0) : bytes.indexOf(GREATER, start) + 1;
    if (end === 0) break;
    const written = decoder.decode(bytes.subarray(start, Math.min(end, start + LONGEST_TAG)));
    const tag = written.replaceAll(/=\s?(?:"([^"]*)"|'([^']*)')/g, '="$1$2"');
    const [, slash, name] = /^<(\/?)(\w*)/.exec(tag) ?? [];
    if (slash && open.pop() !== name) throw damaged(`The tag </${name}> closes nothing`);
    if (slash && name === "VTKFile") return { tags, arrays, appended: new Uint8Array() };
    if (!slash && name) {
      if (name === "VTKFile" && attributeOf(tag, "type") !== "UnstructuredGrid") {
        throw notUnstructured(attributeOf(tag, "type") ?? "");
      }
      if (name === "Piece") {
        if (tags.has(name)) throw notUnstructured("grid in several pieces");
        checkNodeCount(countOf(tag, "NumberOfPoints"));
        checkElementCount(countOf(tag, "NumberOfCells"));
      }
      if (/^(VTKFile|Piece|AppendedData)$/.test(name)) tags.set(name, tag);
      if (name === "AppendedData")
        return { tags, arrays, appended: bytes.subarray(bytes.indexOf(UNDERSCORE, end) + 1) };
      if (name === "DataArray") arrays.push({ tag, parent: open.at(-1) ?? "", start });
      if (!tag.endsWith("/>")) open.push(name);
    }
    start = bytes.indexOf(LESS, end);
    // ParaView puts elements of its own beside an array's numbers.
    const content = bytes.subarray(end, Math.max(end, start));
    if (open.at(-1) === "DataArray" && content.some((byte) => byte > 0x20)) arrays[arrays.length - 1].content = content;
  }
  throw truncated("</VTKFile>");
}
