// The library: all of `defcor/browser`, and what needs Node's files.
export * from "./browser.js";

export { loadMesh } from "./node/inputs/load-mesh.js";
export { loadOutline } from "./node/inputs/load-outline.js";
export { saveMesh } from "./node/inputs/save-mesh.js";
