/** The folders of an absolute path, whose names may hold spaces. */
const FOLDERS = /(?<=^|[\s"'(])(?:[A-Za-z]:)?[\\/](?:[^\s\\/][^\\/\n,;:"]*[\\/])+/g;

/** A summary for other people's eyes: its notes name the user's files without their folders. */
export function exportedSummary(text: string): string {
  try {
    const { notes, ...rest }: { notes?: string[] } = JSON.parse(text);
    return JSON.stringify({ ...rest, notes: notes?.map((note) => note.replace(FOLDERS, "")) });
  } catch {
    // The page says that it is damaged.
    return "{";
  }
}
