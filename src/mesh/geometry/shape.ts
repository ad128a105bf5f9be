import { mat2d, vec2 } from "gl-matrix";
import { InputError } from "../../errors.js";
import { suggest } from "../../suggest.js";
import { type Curve, DEGREE, line, type Point, smoothCurve } from "./curve.js";

/** What every shape takes. It is scaled and turned about its own origin, which is then moved to `position`. */
export interface ShapeOptions {
  /** The name of its whole boundary. */
  readonly name?: string;
  readonly position?: Point;
  readonly scale?: number;
  /** In degrees, counter-clockwise. */
  readonly angle?: number;
}

/** A closed outline in the plane, for `generateMesh`. */
export interface Shape {
  readonly name: string | undefined;
  /** @internal End to end, counter-clockwise. */
  readonly pieces: readonly Piece[];
}

/** @internal */
export interface Piece {
  readonly curve: Curve;
  readonly name?: string;
  /** What it is called on the outer boundary, if neither it nor its shape has a name. */
  readonly defaultName?: string;
  /** The name of the shape that it was cut from. */
  readonly shapeName?: string;
}

/** @internal */
export function placed(pieces: readonly Piece[], options: ShapeOptions): Shape {
  const { name, position = [0, 0], scale = 1, angle = 0 } = options;
  checkPoint("position", position);
  checkPositive("scale", scale);
  if (!Number.isFinite(angle)) throw new InputError(`The angle must be a finite number of degrees, not ${angle}.`);
  for (const given of [name, ...pieces.map((piece) => piece.name)]) {
    if (given?.trim() === "") throw new InputError("The name of a boundary is empty. Give it one.");
  }

  const matrix = mat2d.fromTranslation(new Float64Array(6), position);
  mat2d.scale(matrix, mat2d.rotate(matrix, matrix, angle * DEGREE), [scale, scale]);
  const move = (point: Point): Point => {
    const image: [number, number] = [0, 0];
    vec2.transformMat2d(image, point, matrix);
    return image;
  };
  const moved = ({ at, isStraight, knots }: Curve, i: number): Curve => {
    // Each curve ends exactly where the next starts, so that no ray slips between them.
    const end = move(pieces[(i + 1) % pieces.length].curve.at(0));
    return isStraight ? line(move(at(0)), end) : smoothCurve((t) => (t < 1 ? move(at(t)) : end), knots);
  };
  return { name, pieces: pieces.map((piece, i) => ({ ...piece, curve: moved(piece.curve, i) })) };
}

/** @internal */
export function checkPositive(what: string, value: number): void {
  if (value > 0 && Number.isFinite(value)) return;
  throw new InputError(`The ${what} must be a finite number greater than 0, not ${value}.`);
}

/** @internal */
export function checkPoint(what: string, point: Point): void {
  if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)) return;
  throw new InputError(`The ${what} must be two finite numbers, not [${String(point)}].`);
}

/** @internal */
export function checkSides(sides: object, known: readonly string[]): void {
  const stray = Object.keys(sides).find((side) => !known.includes(side));
  if (stray === undefined) return;
  throw new InputError(`There is no side "${stray}".${suggest(stray, known)} The sides are ${known.join(", ")}.`);
}
