// FreeFEM's and Triangle's files are bare rows of numbers, so the length of a row is all that shows a wrong count.
import { InputError } from "../../errors.js";
import { type Scanner, truncated } from "./scanner.js";

const MOST_TITLE_LINES = 20;
const LONGEST_HEADER = 4;
/** Far more than a row has, and few enough to be counted at once. */
const LONGEST_ROW = 10_000;

/** Reads the first line that holds a few counts and nothing else, past any title. */
export function readHeader(scanner: Scanner): number[] | undefined {
  for (let line = 0; line <= MOST_TITLE_LINES; line++) {
    const words = Array.from({ length: rowLength(scanner) }, () => scanner.word());
    if (words.length > 0 && words.every((word) => /^[-+.,\d]+([de][-+]?\d+)?$/i.test(word))) {
      const areCounts = words.length <= LONGEST_HEADER && words.every((word) => /^\+?\d{1,15}$/.test(word));
      return areCounts ? words.map(Number) : undefined;
    }
  }
  return undefined;
}

/** The number of tokens in the next row, or 0 at the end of the file. It reads none of them. */
export function rowLength(scanner: Scanner): number {
  return scanner.tokensOnLine(LONGEST_ROW);
}

/** Refuses the next row unless it has the right length for the thing that it is to describe. */
export function expectRow(scanner: Scanner, length: number, thing: string): void {
  const found = rowLength(scanner);
  if (found === length) return;
  const { start } = scanner;
  for (let k = 0; k < found; k++) scanner.advance();
  if (found < length && !scanner.advance()) throw truncated(found > 0 ? `the rest of ${thing}` : thing);
  scanner.start = start;
  throw new InputError(
    `Expected ${length} number${length === 1 ? "" : "s"} for ${thing}, but the line has ${found}. ` +
      scanner.remedy("Check this line and the counts in the header, or export the mesh again."),
  );
}

/** Rows left over mean that a count was too low, and part of the mesh would be lost. */
export function expectEnd(scanner: Scanner): void {
  if (!scanner.advance()) return;
  throw new InputError("The file goes on past the rows that its header counts. Check the counts, or export it again.");
}
