import { DEGREE, type Point } from "../geometry/curve.js";
import type { Piece, Shape } from "../geometry/shape.js";
import { BOX, BoxTree } from "../box-tree.js";
import { Chord, ChordIndex, flatten, follow } from "./chord.js";
import { type Domain, type Side, sidesNamed } from "./domain.js";
import { distanceToSegment } from "./predicates.js";
import { describePoint, MeshingError, type Option, tooFine } from "./refusals.js";

/** The wanted length of the cells' sides. Wherever several sizes apply, the least holds. */
export interface SizeOptions {
  /** Everywhere, as a number or a function. By default, a twentieth of the domain's extent. */
  readonly size?: number | ((x: number, y: number) => number);
  /** Along boundaries, by name. */
  readonly boundarySizes?: Readonly<Record<string, number>>;
  /** Within shapes, which may reach out of the domain. The cells do not follow their outlines. */
  readonly zones?: readonly { readonly shape: Shape; readonly size: number }[];
  /** How much the size may grow per unit of distance, up to 1. The default, 0.2, is about 20% from cell to cell. */
  readonly growth?: number;
  /** @internal Further requests, which the solver makes. */
  readonly requests?: readonly Source[];
}

/** The turn of a boundary edge that curvature alone asks for: 24 edges to a circle. */
const EDGE_TURN = 15 * DEGREE;

/** @internal A segment or a point that asks for a size. */
export type Source = readonly [x0: number, y0: number, x1: number, y1: number, size: number];

/**
 * h(p) = min over all requests of (size + growth · distance from p): the greatest field that meets every request and
 * nowhere grows too fast.
 *
 * @internal
 */
export class SizeField {
  readonly growth: number;
  /** The size that holds everywhere, or Infinity if a function gives it. */
  readonly ceiling: number;
  readonly #given: ((x: number, y: number) => number) | undefined;
  readonly #resolution: number;
  readonly #tiles: readonly Point[];
  readonly #zones: readonly { readonly outline: ChordIndex<Piece>; readonly size: number }[];
  readonly #sources: number[] = [];
  #tree: BoxTree = new BoxTree([]);

  /** Requests are repeated by each of the periodic `shifts`, so that sizes are graded across those boundaries too. */
  constructor(domain: Domain, outline: readonly Chord<Side>[], shifts: readonly Point[], options: SizeOptions) {
    const { size = domain.extent / 20, boundarySizes = {}, zones = [], growth = 0.2 } = options;
    if (!(growth > 0 && growth <= 1)) {
      throw new MeshingError(["growth"], `The growth must be greater than 0 and at most 1, not ${growth}.`);
    }
    this.growth = growth;
    this.ceiling = typeof size === "function" ? Infinity : checked(size, ["size"]);
    this.#given = typeof size === "function" ? size : undefined;
    this.#resolution = domain.resolution;
    this.#tiles = neighbouringTiles(shifts);
    this.#zones = zones.map(({ shape, size }, i) => ({
      outline: new ChordIndex(shape.pieces.flatMap((piece) => flatten(new Chord(piece), domain.resolution))),
      size: checked(size, ["zones", i]),
    }));

    // A short side is one edge, and its neighbours grow from that.
    const sideSizes = new Map<Side, number>();
    for (const { side, length } of outline) sideSizes.set(side, (sideSizes.get(side) ?? 0) + length);
    for (const [name, value] of Object.entries(boundarySizes)) {
      const option = ["boundarySizes", name];
      for (const side of sidesNamed(domain, name, option)) {
        sideSizes.set(side, Math.min(sideSizes.get(side) ?? Infinity, checked(value, option)));
      }
    }
    this.request([
      ...(options.requests ?? []),
      ...outline.flatMap((chord) =>
        sourcesAlong(chord, Math.min(sideSizes.get(chord.side) ?? Infinity, (chord.length * EDGE_TURN) / chord.bend)),
      ),
      ...this.#zones.flatMap(({ outline: { chords }, size }) => chords.flatMap((chord) => sourcesAlong(chord, size))),
    ]);
  }

  request(sources: readonly Source[]): void {
    const all = this.#sources;
    for (const [x0, y0, x1, y1, size] of sources) {
      if (size >= this.ceiling) continue;
      for (const [dx, dy] of this.#tiles) all.push(x0 + dx, y0 + dy, x1 + dx, y1 + dy, size);
    }
    const boxes = Float64Array.from(all);
    for (let i = 0; i < all.length; i += BOX) {
      for (const k of [i, i + 1]) if (all[k] > all[k + 2]) [boxes[k], boxes[k + 2]] = [all[k + 2], all[k]];
    }
    this.#tree = new BoxTree(boxes);
  }

  /** The size at a point of the domain. */
  at(x: number, y: number): number {
    return this.below(this.given(x, y), x, y);
  }

  /** The global size alone. A function need not have a value outside the domain. */
  given(x: number, y: number): number {
    if (!this.#given) return this.ceiling;
    const size = this.#given(x, y);
    if (size > 0) return size;
    const fault = `The size is ${Number(Number(size).toPrecision(6))} at ${describePoint([x, y])}.`;
    throw new MeshingError(["size"], `${fault} It must be greater than 0 in the domain and on its boundary.`);
  }

  /** The least of a bound and of all other requests, at any point. */
  below(bound: number, x: number, y: number): number {
    let least = bound;
    for (const { outline, size } of this.#zones) {
      for (const tile of this.#tiles) if (size < least && outline.contains(x - tile[0], y - tile[1])) least = size;
    }
    least = this.#tree.least(x, y, this.growth, least, this.#distance);
    if (least < this.#resolution) throw tooFine([x, y]);
    return least;
  }

  readonly #distance = (source: number, x: number, y: number): number => {
    const all = this.#sources;
    const at = BOX * source;
    return distanceToSegment(all[at], all[at + 1], all[at + 2], all[at + 3], x, y);
  };
}

/** No shift, each shift either way, and their sums in pairs, which reach the tiles across a corner. */
function neighbouringTiles(shifts: readonly Point[]): Point[] {
  const tiles: Point[] = [[0, 0]];
  for (const [i, [x, y]] of shifts.entries()) {
    for (const [u, v] of [[0, 0], ...shifts.slice(0, i)]) {
      tiles.push([x + u, y + v], [x - u, y - v], [u - x, v - y], [-x - u, -y - v]);
    }
  }
  return [...new Map(tiles.map((tile) => [tile.join(), tile])).values()];
}

function sourcesAlong(chord: Chord<Side | Piece>, size: number): Source[] {
  return follow(chord, () => size).map(({ start, end }) => [...start, ...end, size]);
}

function checked(size: number, option: Option): number {
  if (size > 0 && Number.isFinite(size)) return size;
  throw new MeshingError(option, `The size must be a finite number greater than 0, not ${size}.`);
}
