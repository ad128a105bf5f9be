/** A double has no more digits than this. */
const MOST_DIGITS = 15;

/** An error, rounded up to two digits, and the power of ten of the second. */
function roundedUp(error: number): { rounded: number; place: number } {
  // Twelve digits drop the noise of binary fractions, which would turn 0.0011 into 0.0012.
  const [digits, exponent] = error.toExponential(11).split("e");
  const rounded = Number(`${Math.ceil(Number(`${digits}e1`))}e${Number(exponent) - 1}`);
  return { rounded, place: exponentOf(rounded) - 1 };
}

const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);

/** A number whose last digit stands for 10^place. */
function toPlace(value: number, place: number): string {
  const digits = exponentOf(value) - place + 1;
  const rounded = digits > MOST_DIGITS ? value : Math.round(value / 10 ** place) * 10 ** place;
  const size = Math.abs(rounded);
  if (size === 0) return place < -8 ? "0" : (0).toFixed(Math.max(0, -place));
  const decimals = Math.min(MOST_DIGITS - 1, Math.max(0, exponentOf(Number(size.toPrecision(MOST_DIGITS))) - place));
  if (size >= 1e7 || (size < 1e-4 && place < -8)) return rounded.toExponential(decimals);
  return rounded.toFixed(Math.max(0, Math.min(-place, MOST_DIGITS - 1 - exponentOf(size))));
}

/** Rounded up to two digits, so that a bar is never shown narrower than it is. */
export function errorText(error: number): string {
  if (!Number.isFinite(error)) return "unknown";
  if (error === 0) return "0";
  const { rounded, place } = roundedUp(error);
  return toPlace(rounded, place);
}

/** A value with as many decimals as the text of its error has. */
export function valueWithin(value: number, error: number | null): string {
  return error && Number.isFinite(error) ? toPlace(value, roundedUp(error).place) : `${Number(value.toPrecision(7))}`;
}

/** As in "5.5795 ± 0.0013". */
export function barText({ value, error }: { readonly value: number | null; readonly error: number | null }): string {
  return value === null ? "none" : `${valueWithin(value, error)} ± ${errorText(error ?? NaN)}`;
}
