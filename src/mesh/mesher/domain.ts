import { suggest } from "../../suggest.js";
import { boundsOf, type Curve, DEGREE, distance, line, parameterAtDistance } from "../geometry/curve.js";
import { type Point, portion, turn } from "../geometry/curve.js";
import type { Piece, Shape } from "../geometry/shape.js";
import { MeshingError, type Option } from "./refusals.js";

/** The outer boundary, or that of a hole. */
export interface Loop {
  /** 0 for the outer boundary; the holes follow. */
  readonly index: number;
  readonly option: Option;
  /** How messages refer to it. */
  readonly label: string;
  readonly sides: Side[];
}

/** A smooth piece of the boundary. The domain lies to its left. */
export interface Side {
  readonly curve: Curve;
  readonly names: readonly string[];
  readonly loop: Loop;
  /** Its place in the loop. */
  readonly index: number;
  /** The domain's angle at its start. */
  readonly corner: number;
}

export interface Domain {
  /** The outer boundary first. */
  readonly loops: readonly Loop[];
  readonly sides: readonly Side[];
  /** The sides of each named boundary. */
  readonly parts: ReadonlyMap<string, readonly Side[]>;
  /** The longer side of the box around it. */
  readonly extent: number;
  /** Points nearer to each other than this count as touching. */
  readonly resolution: number;
}

/** Curves that meet at less than this angle form a cusp. */
const CUSP = 2 * DEGREE;
/** The fraction of the shorter curve that is straightened at a cusp. */
const CUSP_LENGTH = 0.01;
/** Past this or its reciprocal, the sixth powers of lengths in the measure of a cell's shape could overflow. */
const MAX_EXTENT = 1e30;

export function domainOf(outer: Shape, holes: readonly Shape[]): Domain {
  const pieces = outer.pieces.map((piece) =>
    (outer.name ?? piece.shapeName) === undefined
      ? { ...piece, name: piece.name ?? piece.defaultName ?? "outer" }
      : piece,
  );
  const loops = [
    loopOf(0, outer.name, pieces),
    ...holes.map(({ pieces, name }, i) => {
      const reversed = pieces.map((piece) => ({ ...piece, curve: portion(piece.curve, 1, 0) })).reverse();
      return loopOf(i + 1, name ?? `hole${i + 1}`, reversed);
    }),
  ];
  const sides = loops.flatMap((loop) => loop.sides);
  const parts = new Map<string, Side[]>();
  for (const side of sides) {
    for (const name of side.names) {
      if (!parts.has(name)) parts.set(name, []);
      parts.get(name)?.push(side);
    }
  }

  const [low, high] = boundsOf(loops[0].sides.flatMap(({ curve }) => samplesOf(curve)));
  const extent = Math.max(high[0] - low[0], high[1] - low[1]);
  if (!(extent < MAX_EXTENT && extent > 1 / MAX_EXTENT)) {
    throw new MeshingError(
      ["domain"],
      `The domain is ${extent} across. Choose a unit of length that is nearer to that.`,
    );
  }
  const farthest = Math.max(...[...low, ...high].map(Math.abs));
  return { loops, sides, parts, extent, resolution: 1e-10 * extent + 256 * Number.EPSILON * farthest };
}

export function nextSide({ loop, index }: Side): Side {
  return loop.sides[(index + 1) % loop.sides.length];
}

/** The sides of the boundary that an option names. */
export function sidesNamed({ parts }: Domain, name: string, option: Option): readonly Side[] {
  const sides = parts.get(name.normalize());
  if (sides) return sides;
  const names = [...parts.keys()];
  const list = names.map((known) => `"${known}"`).join(", ");
  throw new MeshingError(option, `There is no boundary "${name}".${suggest(name, names)} The boundaries are ${list}.`);
}

/** The power of two between a third and two thirds of a length. */
export function shellRadius(length: number): number {
  return 2 ** Math.floor(Math.log2((2 * length) / 3));
}

function loopOf(place: number, name: string | undefined, pieces: readonly Piece[]): Loop {
  const loop: Loop =
    place === 0
      ? { index: place, option: ["domain"], label: "the outer boundary", sides: [] }
      : { index: place, option: ["holes", place - 1], label: `the hole "${name}"`, sides: [] };
  const mended = withoutCusps(pieces);
  for (const [index, { curve, name: own, shapeName }] of mended.entries()) {
    const names = [...new Set([name, shapeName, own].flatMap((given) => given?.normalize() ?? []))];
    loop.sides.push({ curve, names, loop, index, corner: Math.PI - turnInto(mended, index) });
  }
  return loop;
}

/** The angle by which a loop turns left where a piece starts. */
function turnInto(pieces: readonly Piece[], index: number): number {
  const [before, after] = [pieces[(index + pieces.length - 1) % pieces.length].curve, pieces[index].curve];
  const step = ({ isStraight }: Curve): number => (isStraight ? 1 : 1e-5);
  return turn(before.at(1 - step(before)), after.at(0), after.at(step(after)));
}

/** Replaces the tip of each cusp by two straight legs. No curved cell fits there, and no chords keep apart. */
function withoutCusps(pieces: readonly Piece[]): Piece[] {
  const legs = pieces.map(({ curve }, i) => {
    const before = pieces[(i + pieces.length - 1) % pieces.length].curve;
    if ((curve.isStraight && before.isStraight) || Math.abs(turnInto(pieces, i)) < Math.PI - CUSP) return 0;
    const reach = ({ at }: Curve): number => Math.min(distance(at(0), at(0.5)), distance(at(1), at(0.5)));
    return shellRadius(4 * CUSP_LENGTH * Math.min(reach(before), reach(curve)));
  });
  return pieces.flatMap((piece, i) => {
    const [{ curve }, first, last] = [piece, legs[i], legs[(i + 1) % legs.length]];
    if (curve.isStraight || first + last === 0) return [piece];
    const from = first > 0 ? parameterAtDistance(curve, 0, 0.5, first) : 0;
    const to = last > 0 ? parameterAtDistance(curve, 1, 0.5, last) : 1;
    const curves = [portion(curve, from, to)];
    if (first > 0) curves.unshift(line(curve.at(0), curve.at(from)));
    if (last > 0) curves.push(line(curve.at(to), curve.at(1)));
    return curves.map((part) => ({ ...piece, curve: part }));
  });
}

function samplesOf({ at, isStraight }: Curve): Point[] {
  const count = isStraight ? 1 : 64;
  return Array.from({ length: count }, (_, k) => at(k / count));
}
