export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
export const difference = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export function product(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function quotient(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

/** One of the two roots. */
export function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.re)) / 2);
  const smaller = larger === 0 ? 0 : z.im / (2 * larger);
  return z.re >= 0 ? { re: larger, im: smaller } : { re: smaller, im: larger };
}

export function complexVector(length: number): ComplexVector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** x ← a·x */
export function scaleComplex({ re, im }: ComplexVector, a: Complex): void {
  for (let i = 0; i < re.length; i++) {
    const real = a.re * re[i] - a.im * im[i];
    im[i] = a.re * im[i] + a.im * re[i];
    re[i] = real;
  }
}
