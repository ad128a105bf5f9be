import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { InputError } from "../../errors.js";
import { readOutline } from "../../formats/meshes/outline.js";
import type { Point } from "../../mesh/geometry/curve.js";
import { statOf } from "../files.js";

const MAX_BYTES = 10_000_000;

/** Reads the points of an outline from a Selig or Lednicer aerofoil file, or from two columns of CSV. */
export async function loadOutline(given: string | URL): Promise<Point[]> {
  const path = given instanceof URL ? fileURLToPath(given) : given;
  const stats = statOf(path);
  if (!stats) throw new InputError(`${path}: There is no such file. Check the path.`);
  if (!stats.isFile()) throw new InputError(`${path}: This is not a file. Name a file of coordinates.`);
  if (stats.size > MAX_BYTES) {
    throw new InputError(
      `${path}: The file is past the limit of ${MAX_BYTES / 1e6} MB for an outline. Use fewer points.`,
    );
  }
  const bytes = await readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`${path}: The file cannot be read (${code}). Check its permissions.`);
  });
  return readOutline(bytes, path);
}
