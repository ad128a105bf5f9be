import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { packageRoot } from "../package.js";

/** The path of each case that comes with the package, by name. */
export function builtInCases(): Map<string, string> {
  const folder = fileURLToPath(new URL("cases", packageRoot));
  const files = readdirSync(folder).filter((file) => file.endsWith(".toml"));
  const names = files.map((file) => basename(file, ".toml")).sort();
  return new Map(names.map((name) => [name, join(folder, `${name}.toml`)]));
}
