import type { Point } from "../../mesh/geometry/curve.js";
import { naca } from "../../mesh/geometry/naca.js";
import { outline } from "../../mesh/geometry/outline.js";
import type { Shape } from "../../mesh/geometry/shape.js";
import { box, circle, ellipse } from "../../mesh/geometry/shapes.js";
import type { ShapeSpec } from "./geometry-schema.js";
import type { Key } from "../document/key.js";
import { finite, positive, type Range } from "../document/ranges.js";
import type { Pair } from "../document/schema.js";
import type { Scope } from "../document/scope.js";

/** The keys that only some shapes have. */
const OWN_KEYS: Readonly<Record<ShapeSpec["shape"], readonly (keyof ShapeSpec)[]>> = {
  rectangle: ["x", "y"],
  circle: ["radius"],
  ellipse: ["radii"],
  naca: ["code", "trailing_edge"],
  polygon: ["points", "file"],
  outline: ["points", "file", "corner_angle"],
};

/** The shape that stands under a key. `loaded` holds the points of its file, if it names one. */
export function readCaseShape(spec: ShapeSpec, key: Key, scope: Scope, loaded: readonly Point[] | undefined): Shape {
  const { document } = scope;
  const fault = (name: keyof ShapeSpec, text: string): Error => document.error([...key, name], text);
  const own = OWN_KEYS[spec.shape];
  const stray = Object.values(OWN_KEYS)
    .flat()
    .find((name) => spec[name] !== undefined && !own.includes(name));
  if (stray) throw fault(stray, `the shape "${spec.shape}" has no such key. Its own are ${own.join(", ")}.`);

  const required = <Name extends keyof ShapeSpec>(name: Name, example: string): NonNullable<ShapeSpec[Name]> => {
    const value = spec[name];
    if (value === undefined) throw fault(name, `missing. Give it, as in ${name} = ${example}.`);
    return value;
  };
  const numbers = ([a, b]: Pair, range?: Range): Point => [scope.number(a, range), scope.number(b, range)];
  const make = <Options>(shape: (options: Options) => Shape, options: Options): Shape =>
    document.blame(loaded ? [...key, "file"] : key, () => shape(options));
  const placement = {
    name: spec.name,
    position: spec.position && numbers(spec.position),
    scale: scope.optionalNumber(spec.scale, positive),
    angle: scope.optionalNumber(spec.angle, finite),
  };

  const { sides } = spec;
  if (spec.shape === "polygon" || spec.shape === "outline") {
    if (loaded && spec.points) throw fault("points", "a file of points is given too. Keep one.");
    if (sides && !Array.isArray(sides)) throw fault("sides", "must be a list, with a name for each side in turn.");
    const points = loaded ?? required("points", '[[0, 0], [1, 0], [0, 1]], or else file = "…"').map((p) => numbers(p));
    const cornerAngle = spec.shape === "polygon" ? 0 : scope.optionalNumber(spec.corner_angle, finite);
    return make(outline, { ...placement, sides, points, cornerAngle });
  }

  if (Array.isArray(sides)) {
    throw fault("sides", `must be a table, as in { ${spec.shape === "naca" ? 'upper = "back"' : 'left = "inlet"'} }.`);
  }
  const common = { ...placement, sides };
  switch (spec.shape) {
    case "rectangle":
      return make(box, { ...common, x: spec.x && numbers(spec.x), y: spec.y && numbers(spec.y) });
    case "circle":
      return make(circle, { ...common, radius: scope.number(required("radius", "0.5"), positive) });
    case "ellipse":
      return make(ellipse, { ...common, radii: numbers(required("radii", "[1, 0.5]"), positive) });
    case "naca":
      return make(naca, { ...common, code: String(required("code", '"0012"')), trailingEdge: spec.trailing_edge });
  }
}
