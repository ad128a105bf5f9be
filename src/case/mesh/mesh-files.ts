import { childEntries, lookUp, type Key, type Table } from "../document/key.js";

/** The files that the mesh of a case is made from, as they are written in it. The case need not be checked yet. */
export function meshFiles(data: Table): { key: Key; path: string }[] {
  const roots = [["mesh"], ...childEntries(data.fluid).map(([name]) => ["fluid", name, "mesh"])];
  const shapePaths = (root: Key): Key[] =>
    ["holes", "zones"].flatMap((group) =>
      childEntries(lookUp(data, [...root, group])).map(([name]) => [...root, group, name]),
    );
  return roots
    .flatMap((root) => [root, [...root, "domain"], ...shapePaths(root)])
    .flatMap((place) => {
      const key = [...place, "file"];
      const path = lookUp(data, key);
      return typeof path === "string" ? [{ key, path }] : [];
    });
}
