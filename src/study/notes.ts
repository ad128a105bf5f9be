import type { MemberResult } from "./results.js";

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
