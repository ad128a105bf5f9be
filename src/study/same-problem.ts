import { descendants, formatKey, isTable, type Key, lookUp } from "../case/document/key.js";
import type { MemberResult } from "./results.js";

/** The keys that say how a problem is solved or reported, and not which problem it is. */
const METHOD = new RegExp(
  String.raw`^(fluid\.[^.]+\.|scalar\.)?(${[
    String.raw`mesh\.(cells|size|boundary_sizes|growth|layers|zones|refine|file)`,
    String.raw`time\.(steps|tolerance|longest_step)`,
    String.raw`fields\.[^.]+\.degree`,
    "scheme|solver|adapt|accuracy|budget|output|reference|title|description",
  ].join("|")})(\.|$)`,
);
/** A circle is longer than an inscribed octagon by 2.6%. */
const LENGTH_SPREAD = 0.03;

const leavesOf = (table: unknown): [Key, unknown][] =>
  [...descendants(table)].filter(([, value]) => !isTable(value) && !Array.isArray(value));

/** The keys whose values differ between the cases, directly or through constants. */
function changedKeys(members: readonly MemberResult[]): Key[] {
  const leaves = members.flatMap((member) => leavesOf(member.case));
  const differs = ([key, value]: [Key, unknown]): boolean =>
    members.some((member) => lookUp(member.case, key) !== value);
  const changed = new Set(leaves.filter(differs));
  const constants = new Set<string>();
  // The loop reaches the entries that it adds.
  for (const [[section, name]] of changed) {
    if (section !== "constants" || constants.has(name)) continue;
    constants.add(name);
    for (const leaf of leaves)
      if (typeof leaf[1] === "string" && leaf[1].match(/[\p{L}\p{N}_]+/gu)?.includes(name)) changed.add(leaf);
  }
  return [...changed].map(([key]) => key).filter(([section]) => section !== "constants");
}

/** Mesh files do not say what they are meshes of, but a boundary's length shows another geometry. */
function haveSameBoundaries(members: readonly MemberResult[]): boolean {
  const tables = members.map(({ summary }) => summary?.boundaryLengths ?? {});
  return Object.keys(tables[0]).every((name) => {
    const lengths = tables.flatMap((table) => (Object.hasOwn(table, name) ? table[name] : []));
    return Math.min(...lengths) >= (1 - LENGTH_SPREAD) * Math.max(...lengths);
  });
}

/** How the members differ in geometry or data. Undefined if they do not, so that their results share a limit. */
export function problemDifference(members: readonly MemberResult[]): string | undefined {
  const plain = (key: Key): string => key.map((part) => part.replaceAll(".", "_")).join(".");
  const keys = changedKeys(members);
  const other = keys.find((key) => !METHOD.test(plain(key)));
  if (other) return formatKey(other);
  const hasFiles = keys.some((key) => plain(key).endsWith("mesh.file"));
  return hasFiles && !haveSameBoundaries(members) ? "the lengths of their boundaries" : undefined;
}
