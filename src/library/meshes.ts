// The public calls that make shapes and meshes.
import { apply, checkerOf, isObject } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import * as raw from "./unchecked.js";

const check = checkerOf(raw);

const placement = { name: is.text, position: is.pair, scale: is.number, angle: is.number };
const sides = is.named(is.optional(is.text));
const points = is.list(is.pair);
const shape = is.made("a shape, as from circle or box", "pieces");
const cells = is.refined(
  is.kind("a list of cells", (value) => isObject(value) && Symbol.iterator in value),
  (given: Iterable<unknown>, place) => apply(is.list(is.whole), [...given], place),
);

export const rectangle: typeof raw.rectangle = check("rectangle", {
  options: is.options({ cells: is.wholePair }, { x: is.pair, y: is.pair }),
});
export const interval: typeof raw.interval = check("interval", {
  options: is.options({ cells: is.whole }, { x: is.pair }),
});
export const refineMesh: typeof raw.refineMesh = check("refineMesh", { mesh: is.mesh, cells: is.optional(cells) });
export const nameBoundaries: typeof raw.nameBoundaries = check("nameBoundaries", {
  mesh: is.mesh,
  tests: is.named(is.callable),
});

export const naca: typeof raw.naca = check("naca", {
  options: is.options({ code: is.text }, { ...placement, trailingEdge: is.choice("sharp", "blunt"), sides }),
});
export const outline: typeof raw.outline = check("outline", {
  options: is.options({ points }, { ...placement, sides: is.list(is.optional(is.text)), cornerAngle: is.number }),
});
export const polygon: typeof raw.polygon = check("polygon", {
  options: is.options({ points }, { ...placement, sides: is.list(is.optional(is.text)) }),
});
export const box: typeof raw.box = check("box", {
  options: is.settings({ ...placement, x: is.pair, y: is.pair, sides }),
});
export const circle: typeof raw.circle = check("circle", {
  options: is.options({ radius: is.number }, { ...placement, sides }),
});
export const ellipse: typeof raw.ellipse = check("ellipse", {
  options: is.options({ radii: is.pair }, { ...placement, sides }),
});

export const generateMesh: typeof raw.generateMesh = check("generateMesh", {
  options: is.options(
    { domain: shape },
    {
      holes: is.list(shape),
      size: is.either(is.bound, is.scalarFunction),
      boundarySizes: is.named(is.bound),
      zones: is.list(is.options({ shape, size: is.bound })),
      growth: is.bound,
      periodic: is.list(is.tuple("two names of boundaries", is.text, is.text)),
      layers: is.named(is.either(is.number, is.options({ first: is.number }, { count: is.whole, growth: is.number }))),
    },
  ),
});
