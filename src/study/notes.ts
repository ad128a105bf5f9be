import { lookUp, parseKey } from "../case/document/key.js";
import { peaksInStart } from "../case/results/start.js";
import type { Peaks } from "../case/results/summary.js";
import { type MemberResult, quantitiesOf } from "./results.js";

const MOST_NAMED = 4;

/** A study has no --resume: a member with another budget or end is a new one. */
export function withoutResume(advice: string): string {
  return advice
    .replaceAll(", and go on with --resume.", ".")
    .replaceAll("Go on with --resume and a larger", "Give a larger");
}

/** Each of the members' notes once, with the members that it is about unless those are all. */
export function notesOf(members: readonly MemberResult[], label: (member: MemberResult) => string): string[] {
  const owners = new Map<string, string[]>();
  for (const member of members) {
    const notes = member.summary?.notes.map(withoutResume);
    for (const note of new Set(notes)) {
      if (!owners.has(note)) owners.set(note, []);
      owners.get(note)?.push(label(member));
    }
  }
  return [...owners].map(([note, labels]) => {
    if (labels.length === members.length) return note;
    const more = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : "";
    return `With ${labels.slice(0, MOST_NAMED).join("; ")}${more}: ${note}`;
  });
}

/** The tables show the peaks of a run that has not settled, and some may be those of its start. */
export function startNotes(members: readonly MemberResult[]): string[] {
  const early = members.flatMap(({ summary }) =>
    [...quantitiesOf(summary).keys()].filter((name) => {
      const key = parseKey(name) ?? [];
      const peaks = key.at(-1) === "max" && (lookUp(summary, key.slice(0, -1)) as Peaks | undefined);
      return summary && peaks && peaksInStart(peaks, summary);
    }),
  );
  const names = [...new Set(early)].join(", ");
  return names ? [`A peak lies in the start of a run, which statistics.from leaves out: see ${names}.`] : [];
}
