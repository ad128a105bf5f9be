// Vite lists the licences of the page's own bundle only, so the editor's bundle carries its own.
import { readFileSync } from "node:fs";

export function editorNotices({ name, moduleIds }) {
  if (name !== "editor") return "";
  const folders = new Set(moduleIds.flatMap((id) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []));
  const notice = (folder) => `${folder.split("/node_modules/").at(-1)}\n${readFileSync(`${folder}/LICENSE`, "utf8")}`;
  return `/*!\n${[...folders].map(notice).join("\n")}*/`;
}
