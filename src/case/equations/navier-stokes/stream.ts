import { diameter } from "../../../adapt/bodies.js";
import { outflow, velocity } from "../../../equations/navier-stokes/boundary.js";
import type { FlowOptions } from "../../../equations/navier-stokes/flow.js";
import type { Vector2 } from "../../../fem/functions.js";
import { boundsOf, type Curve, DEGREE, type Point } from "../../../mesh/geometry/curve.js";
import type { Shape } from "../../../mesh/geometry/shape.js";
import { box } from "../../../mesh/geometry/shapes.js";
import { finite, positive } from "../../document/ranges.js";
import { Formula } from "../../document/schema.js";
import { Scope } from "../../document/scope.js";
import type { FlowSpec } from "./schema.js";

/** A uniform flow far from the bodies. */
export interface Stream {
  readonly speed: number;
  /** In degrees, and as a unit vector. */
  readonly angle: number;
  readonly direction: Vector2;
  /** That of the outer boundary from the bodies' centre, if the case gives one. */
  readonly distance?: number;
}

const FAR_FIELD = "far-field";
const OUTLET = "outlet";
/** The outer boundary raises the drag by about 0.4 lengths over its distance. In creeping flow the length is ν/U. */
const LENGTHS_AWAY = 1000;
/** Beyond this, the mesher could not tell the smallest cells from points. */
const FARTHEST = 1e6;

export function readStream(spec: NonNullable<FlowSpec["stream"]>, { mesh }: FlowSpec, scope: Scope): Stream {
  const { document } = scope;
  const own = (["domain", "file", "shape"] as const).find((key) => mesh[key] !== undefined);
  if (own)
    throw document.error(
      ["mesh", own],
      "with [stream] the solver makes the domain. Remove this, or give the stream as a boundary's velocity.",
    );
  const names = Object.keys(mesh.holes);
  if (names.length === 0)
    throw document.error(
      ["stream"],
      'there is no body in it. Give one, as in mesh.holes.body = { shape = "circle", radius = 0.5 }.',
    );
  const taken = names.find((name) => name === FAR_FIELD || name === OUTLET);
  if (taken) throw document.error(["mesh", "holes", taken], "the stream's own boundary has this name. Choose another.");
  const angle = scope.optionalNumber(spec.angle, finite) ?? 0;
  return {
    speed: scope.number(spec.speed, positive),
    angle,
    direction: [Math.cos(angle * DEGREE), Math.sin(angle * DEGREE)],
    distance: scope.optionalNumber(spec.distance, positive),
  };
}

export function outlinePoints({ pieces }: Shape): Point[] {
  return pieces.flatMap(({ curve }) => Array.from({ length: curve.isStraight ? 1 : 64 }, (_, k) => curve.at(k / 64)));
}

/** The extent of a shape along a unit vector. Each curve is searched around its best sample, ever more finely. */
export function shapeExtent({ pieces }: Shape, [dx, dy]: Point): number {
  const reach = ({ at }: Curve, sign: number): number => {
    const height = (t: number): number => sign * (at(t)[0] * dx + at(t)[1] * dy);
    let best = 0.5;
    for (let width = 0.5; width > 1e-8; width /= 16) {
      const samples = Array.from({ length: 65 }, (_, k) => Math.min(1, Math.max(0, best + width * (k / 32 - 1))));
      best = samples.reduce((a, b) => (height(b) > height(a) ? b : a));
    }
    return height(best);
  };
  return [1, -1].reduce(
    (sum, sign) => sum + pieces.reduce((most, { curve }) => Math.max(most, reach(curve, sign)), -Infinity),
    0,
  );
}

/** A square about the bodies, with a side across the stream as its outlet. */
export function streamDomain(
  { speed, angle, distance }: Stream,
  bodies: readonly Shape[],
  viscosity: number,
  { document }: Scope,
): { shape: Shape; halfWidth: number } {
  const points = bodies.flatMap(outlinePoints);
  const [low, high] = boundsOf(points);
  const length = diameter(points);
  if (distance !== undefined && (distance < length || distance > FARTHEST * length))
    throw document.error(
      ["stream", "distance"],
      `must be 1 to ${FARTHEST} times the bodies' extent, which is ${Number(length.toPrecision(3))}. Change it, or leave it to the solver.`,
    );
  const halfWidth = distance ?? Math.min(FARTHEST * length, LENGTHS_AWAY * Math.max(length, viscosity / speed));
  const range = [-halfWidth, halfWidth] as const;
  const sides = { left: FAR_FIELD, top: FAR_FIELD, bottom: FAR_FIELD, right: OUTLET };
  return {
    halfWidth,
    shape: box({ x: range, y: range, sides, angle, position: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2] }),
  };
}

/** The stream's conditions and initial value, wherever the case gives none. */
export function inStream(options: FlowOptions, { speed, direction }: Stream): FlowOptions {
  const uniform: Vector2 = [speed * direction[0], speed * direction[1]];
  return {
    ...options,
    boundary: { [FAR_FIELD]: velocity(uniform), [OUTLET]: outflow, ...options.boundary },
    initial: options.initial ?? (() => uniform),
  };
}

/** An entry for each body, with the stream's speed and direction and the body's chord, wherever the case gives none. */
export function streamForces(
  { forces }: FlowSpec,
  { speed, direction }: Stream,
  chords: ReadonlyMap<string, number>,
): FlowSpec["forces"] {
  return Object.fromEntries(
    [...new Set([...chords.keys(), ...Object.keys(forces)])].map((name) => {
      const chord = chords.get(name);
      const defaults = {
        reference_speed: new Formula(speed),
        reference_length: chord === undefined ? undefined : new Formula(chord),
        direction: [new Formula(direction[0]), new Formula(direction[1])] as const,
      };
      return [name, { ...defaults, ...(Object.hasOwn(forces, name) && forces[name]) }];
    }),
  );
}
