// The library's calls for files and threads, with their arguments checked.
import { checked, checkedAsync } from "../arguments/rule.js";
import * as is from "../arguments/values.js";
import { loadMesh as load } from "./inputs/load-mesh.js";
import { loadOutline as loadPoints } from "./inputs/load-outline.js";
import { saveMesh as save } from "./inputs/save-mesh.js";
import { setThreads as set } from "./threads/threads.js";

const path = is.kind("a path or a file's URL", (value) => typeof value === "string" || value instanceof URL);

export const loadMesh: typeof load = checkedAsync("loadMesh", load, { path });
export const loadOutline: typeof loadPoints = checkedAsync("loadOutline", loadPoints, { path });
export const saveMesh: typeof save = checkedAsync("saveMesh", save, {
  mesh: is.mesh,
  path: is.text,
  options: is.settings({ format: is.text, inputs: is.list(is.text) }),
});
export const setThreads: typeof set = checked("setThreads", set, { count: is.optional(is.whole) });
