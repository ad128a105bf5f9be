import { type Domain, sidesNamed } from "../mesher/domain.js";
import { MeshingError } from "../mesher/refusals.js";

/** Layers of stretched cells along a wall. */
export interface LayerOptions {
  /** The thickness of the cells at the wall. */
  readonly first: number;
  /** The most layers. By default they go on until they are half as thick as the wall's edges are long. */
  readonly count?: number;
  /** The ratio of each layer's thickness to that of the one below, from 1.1 to 4. The default is 2. */
  readonly growth?: number;
}

/** The checked options with their defaults, by the names that the mesh's boundaries will have. */
export function wallsOf(
  domain: Domain,
  layers: Readonly<Record<string, LayerOptions | number>>,
): Map<string, Required<LayerOptions>> {
  const walls = new Map<string, Required<LayerOptions>>();
  for (const [name, given] of Object.entries(layers)) {
    const option = ["layers", name];
    sidesNamed(domain, name, option);
    const { first, count = Infinity, growth = 2 } = typeof given === "number" ? { first: given } : { ...given };
    const refusal = (key: string, range: string, value: number): MeshingError =>
      new MeshingError(option, `The layers at "${name}" need a "${key}" that is ${range}, not ${value}.`);
    if (!(first > 0 && Number.isFinite(first))) throw refusal("first", "a finite number greater than 0", first);
    if (!(count >= 1 && count === Math.floor(count))) throw refusal("count", "a whole number from 1 up", count);
    if (!(growth >= 1.1 && growth <= 4)) throw refusal("growth", "from 1.1 to 4", growth);
    walls.set(name.normalize(), { first, count, growth });
  }
  return walls;
}
