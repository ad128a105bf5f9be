// Where the fields of a record of the panel table are, and its length.
export const FIRST = 0;
export const PIVOTS = 4;
export const REST = 8;
export const ROWS = 12;
export const LOWER = 16;
export const UPPER = 20;
export const RECORD = 24;
