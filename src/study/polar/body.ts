import type { Table } from "../../case/document/key.js";
import { InputError } from "../../errors.js";
import { boundsOf, type Point } from "../../mesh/geometry/curve.js";
import { naca } from "../../mesh/geometry/naca.js";
import { outline } from "../../mesh/geometry/outline.js";
import { suggest } from "../../suggest.js";

/** A body whose chord, its extent along x, is 1. */
export interface Body {
  /** Fit to name a folder. */
  readonly name: string;
  /** As under `mesh.holes`. */
  readonly shape: Table;
  /** A quarter of the way from its leading edge to its trailing edge. */
  readonly quarterChord: Point;
  readonly notes: readonly string[];
}

/** The copy of a coordinate file, beside the case. */
export const BODY_FILE = "body.dat";

const EXAMPLES = ["circle", "square", "ellipse:0.5", "plate:0.02", "naca2412"];

export function namedBody(given: string): Body {
  const word = given.toLowerCase();
  const body = (shape: Table, name: string = word): Body => ({ name, shape, quarterChord: [-0.25, 0], notes: [] });
  if (word === "circle") return body({ shape: "circle", radius: 0.5 });
  if (word === "square") return body({ shape: "rectangle", x: [-0.5, 0.5], y: [-0.5, 0.5] });

  const code = /^naca[- _]?(\d*)$/.exec(word)?.[1];
  if (code !== undefined) {
    // This refuses an impossible section in its own words, and not as a line of a case that the user has not seen.
    naca({ code });
    return { ...body({ shape: "naca", code }, `naca${code}`), quarterChord: [0.25, 0] };
  }

  const [, kind, ratio] = /^(ellipse|plate)(?::(.*))?$/.exec(word) ?? [];
  if (!kind) throw noSuchBody(given);
  const thickness = Number(ratio);
  if (!(thickness > 0 && thickness < Infinity)) {
    const example = EXAMPLES.find((name) => name.startsWith(kind));
    throw new InputError(`"${given}" needs its thickness over its chord, a number greater than 0, as in ${example}.`);
  }
  const half = thickness / 2;
  const shape =
    kind === "ellipse" ? { shape: kind, radii: [0.5, half] } : { shape: "rectangle", x: [-0.5, 0.5], y: [-half, half] };
  return body(shape, `${kind}-${thickness}`);
}

function noSuchBody(given: string): InputError {
  const bodies = `The bodies are ${EXAMPLES.join(", ")} and the like.`;
  if (/[/\\]|\.[a-z]+$/i.test(given))
    return new InputError(`${given}: There is no such file. Check the path. ${bodies}`);
  const [, letters, rest] = /^([^\d:]*)(.*)$/s.exec(given) ?? [];
  const near = suggest(letters, ["circle", "square", "ellipse", "plate", "naca"]).replace('"?', () => `${rest}"?`);
  return new InputError(`"${given}" is neither a coordinate file nor a body.${near} ${bodies}`);
}

/** So many points are spread over an outline to find its ends. */
const SAMPLES = 20_000;
/** Points within this share of the chord lie at the same x. */
const FLAT = 1e-5;
/** An aerofoil is thinner than this, and its nose is blunter than its tail over this share of the chord. */
const AEROFOIL = { thickness: 0.4, end: 0.05, bluntness: 1.5 };

/** The outline through the points of a coordinate file, in any units. */
export function outlineBody(name: string, points: readonly Point[]): Body {
  const { pieces } = outline({ points });
  const count = Math.ceil(SAMPLES / pieces.length);
  const samples = pieces.flatMap(({ curve }) => Array.from({ length: count }, (_, k) => curve.at(k / count)));
  const [low, high] = boundsOf(samples);
  const chord = high[0] - low[0];
  if (!(chord > 0)) throw new InputError("The outline has no extent along x. Check the first column.");

  const thicknessNear = (x: number): number => {
    const [bottom, top] = boundsOf(samples.filter((point) => Math.abs(point[0] - x) < AEROFOIL.end * chord));
    return top[1] - bottom[1];
  };
  const isReversed =
    high[1] - low[1] < AEROFOIL.thickness * chord &&
    thicknessNear(high[0]) > AEROFOIL.bluntness * thicknessNear(low[0]);
  // The middle of a flat end counts as its edge.
  const edgeHeight = (x: number): number => {
    const [bottom, top] = boundsOf(samples.filter((point) => Math.abs(point[0] - x) < FLAT * chord));
    return (bottom[1] + top[1]) / 2;
  };
  const quarter = (front: number, back: number): number => Number(((0.75 * front + 0.25 * back) / chord).toFixed(6));
  const reversal =
    "The body's blunt end is on the right, and the stream comes from the left. " +
    "If that end is the leading edge, change the sign of x in the file.";
  return {
    name,
    shape: { shape: "outline", file: BODY_FILE, scale: `1/${Number(chord.toPrecision(6))}` },
    quarterChord: [quarter(low[0], high[0]), quarter(edgeHeight(low[0]), edgeHeight(high[0]))],
    notes: isReversed ? [reversal] : [],
  };
}
