import { stringify } from "smol-toml";
import { CaseDocument } from "../../src/case/document/document.js";
import { lookUp } from "../../src/case/document/key.js";
import { meshFiles } from "../../src/case/mesh/mesh-files.js";
import { parseOverride } from "../../src/case/document/override.js";

const TEXTS = import.meta.glob<string>("../../cases/*.toml", { query: "?raw", import: "default", eager: true });

export function builtInCases(): { name: string; title: string; text: string }[] {
  return Object.entries(TEXTS).map(([path, text]) => {
    const name = path.replace(/^.*\/|\.toml$/g, "");
    return { name, title: caseValue(text, "title") ?? name, text };
  });
}

/** A number or a text under a dotted key. Undefined if there is none, or if the case does not parse. */
export function caseValue(text: string, key: string): string | undefined {
  try {
    const value = lookUp(new CaseDocument(text, "case").data, key.split("."));
    return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
  } catch {
    return undefined;
  }
}

/** The case with one value changed, or removed if it is blank. A change of the physics drops the references. */
export function editCase(text: string, key: string, value: string): string {
  const { data } = new CaseDocument(text, "case");
  const has = (name: string): boolean => lookUp(data, name.split(".")) !== undefined;
  const dropped = [
    ...(value.trim() === "" ? [key] : []),
    ...(key.startsWith("physics.") ? ["reference"] : []),
    ...(key === "scheme.name" ? ["scheme.order", "scheme.corrections"] : []),
    ...(key === "scheme.name" && ["auto", "galerkin"].includes(value) ? ["scheme.artificial_viscosity"] : []),
  ];
  const changes = [...(value.trim() === "" ? [] : [`${key}=${value}`]), ...dropped.filter(has).map((k) => `${k}=null`)];
  return stringify(new CaseDocument(text, "case", changes.map(parseOverride)).data);
}

/** The case as `defcor init` would leave it, with a word on where its mesh comes from. */
export function downloadable(text: string, name: string): string {
  const files = meshFiles(new CaseDocument(text, "case").data).filter(({ path }) => path.startsWith("../meshes/"));
  if (files.length === 0) return text;
  const local = files.reduce((all, { path }) => all.replace(path, path.replace("../meshes/", "")), text);
  return `# "defcor init ${name}" copies the mesh that this case needs. Put this file beside it.\n${local}`;
}
