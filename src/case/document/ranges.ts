/** The numbers that a key accepts. */
export interface Range {
  /** Completes "must be …". */
  readonly wording: string;
  readonly isWhole?: boolean;
  contains(value: number): boolean;
}

export const finite: Range = { wording: "a finite number", contains: () => true };
export const positive: Range = { wording: "greater than 0", contains: (value) => value > 0 };
export const nonNegative: Range = { wording: "0 or greater", contains: (value) => value >= 0 };
export const fraction: Range = { wording: "between 0 and 1", contains: (value) => value > 0 && value < 1 };

export function whole(least: number, most: number = Infinity): Range {
  return {
    wording: `a whole number from ${least} ${most === Infinity ? "up" : `to the limit of ${most}`}`,
    isWhole: true,
    contains: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}
