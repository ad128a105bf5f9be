import { InputError } from "../../errors.js";
import { checkElementCount, checkNodeCount } from "../../mesh/limits.js";
import { type Scanner, truncated } from "../text/scanner.js";
import type { MeshDraft } from "./draft.js";
import { volumeCells } from "./refusals.js";
import { vtkShape } from "./vtk.js";

const [PERCENT, EQUALS] = [0x25, 0x3d];

interface Entry {
  readonly key: string;
  readonly value: string;
  /** Where its line starts, and where the next one does. */
  readonly start: number;
  readonly end: number;
}

/** Reads an SU2 file, and returns the name of the format. Markers are numbered from 1, in their order. */
export function readSu2(scanner: Scanner, draft: MeshDraft): string {
  const entries = findEntries(scanner);
  const all = (wanted: string): Entry[] => entries.filter(({ key }) => key === wanted);
  const only = (key: string): Entry => {
    const [first, second] = all(key);
    if (!first) throw truncated(`${key}=`);
    if (!second) return first;
    scanner.start = second.start;
    throw new InputError("The file has several zones. Save each zone in a file of its own.");
  };
  const readRows = (entry: Entry, least: number, readRow: (i: number) => void): void => {
    const count = open(scanner, entry);
    for (let i = 0; i < count; i++) {
      const length = nextRow(scanner);
      const { start } = scanner;
      readRow(i);
      if (length < least || scanner.bytes.subarray(start, scanner.position).some((byte) => byte === 10)) {
        scanner.start = start;
        throw new InputError("The line has too few numbers. Correct it, or export the mesh again.");
      }
      // The row's own index may follow.
      scanner.restOfLine();
    }
    if (nextRow(scanner) > 0 && /^[-+.\d]/.test(scanner.word())) throw scanner.unexpected("a keyword");
  };
  const readElement = (dimension: number, number: number): void => {
    const shape = vtkShape(scanner.count());
    if (shape.dimension !== dimension) throw scanner.unexpected(dimension === 1 ? "a line's type" : "a cell's type");
    draft.assign(shape, number, draft.readElement(scanner, shape, 0));
  };

  if (open(scanner, only("NDIME")) !== 2) throw volumeCells();
  readRows(only("NPOIN"), 2, (tag) => {
    draft.nodes.addTag(tag);
    draft.nodes.addCoordinates(scanner.real(), scanner.real(), 0);
  });
  readRows(only("NELEM"), 4, () => readElement(2, 0));
  const [names, lists] = [all("MARKER_TAG"), all("MARKER_ELEMS")];
  const count = open(scanner, only("NMARK"));
  if (names.length !== count || lists.length !== count) {
    throw new InputError(`This line announces ${count} markers, but ${lists.length} follow. Is the file truncated?`);
  }
  const numbers = new Map<string, number>();
  names.forEach(({ value: name }, i) => {
    const number = numbers.get(name) ?? i + 1;
    numbers.set(name, number);
    draft.boundaries.names.set(number, name);
    readRows(lists[i], 3, () => readElement(1, number));
  });
  return "SU2";
}

/** The elements usually come before their points, so the lines "KEY= value", and the sizes, are found first. */
function findEntries(scanner: Scanner): Entry[] {
  const { bytes } = scanner;
  const entries: Entry[] = [];
  for (let done = 0, at = bytes.indexOf(EQUALS); at >= 0; at = bytes.indexOf(EQUALS, done)) {
    let start = at;
    while (start > done && bytes[start - 1] !== 10 && bytes[start - 1] !== 13) start--;
    scanner.start = scanner.position = start;
    const [key, value] = scanner.restOfLine().split("=", 2);
    const entry = { key: key.trim().toUpperCase(), value: value.split("%")[0].trim(), start, end: scanner.position };
    if (entry.key === "NPOIN") checkNodeCount(open(scanner, entry));
    if (entry.key === "NELEM") checkElementCount(open(scanner, entry));
    if (/^(NDIME|NPOIN|NELEM|NMARK|MARKER_TAG|MARKER_ELEMS)$/.test(entry.key)) entries.push(entry);
    done = entry.end;
  }
  return entries;
}

/** Moves to the line after an entry, and returns its count. */
function open(scanner: Scanner, { key, value, start, end }: Entry): number {
  [scanner.start, scanner.position] = [start, end];
  const [count] = /^\d{1,15}(?=\s|$)/.exec(value) ?? [];
  if (count === undefined)
    throw new InputError(`Expected a count after ${key}=. Correct it, or export the mesh again.`);
  return Number(count);
}

/** Moves past comments to the next row, and returns its length, up to 4. */
function nextRow(scanner: Scanner): number {
  for (;;) {
    const length = scanner.tokensOnLine(4);
    if (scanner.bytes[scanner.position] !== PERCENT) return length;
    scanner.restOfLine();
  }
}
