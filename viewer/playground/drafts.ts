import * as z from "zod/mini";
import { builtInCases } from "./cases.js";
import type { Supplied } from "./edit.js";
import type { CaseWithFiles, OwnFiles } from "./inputs.js";
import { packFiles, unpackFiles } from "./link.js";

/** The number is the version of what is stored. */
const PREFIX = "defcor.1.";
const FIRST_CASE = "dfg-2d3";
const storedSchema = z.object({ text: z.string(), original: z.string(), supplied: z.record(z.string(), z.string()) });

export interface Draft {
  readonly name: string;
  /** Present in a built-in case. */
  readonly title?: string;
  readonly original: string;
  text: string;
  files: OwnFiles;
  supplied: Supplied;
}

/** Each case with the user's edits. They are kept in the browser, each under its own key, so that tabs can share. */
export class Drafts {
  current: Draft;
  readonly all: Map<string, Draft> = new Map();
  readonly #warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
    const builtIn = builtInCases().map((one): Draft => ({ ...fresh({ ...one, files: new Map() }), title: one.title }));
    for (const draft of builtIn) this.all.set(draft.name, draft);
    const stored = readStorage();
    for (const key of [...stored.keys()].filter((one) => one.startsWith("text.")).toSorted()) {
      const name = key.slice("text.".length);
      try {
        const { text, original, supplied } = storedSchema.parse(JSON.parse(stored.get(key) ?? ""));
        const files = unpackFiles(JSON.parse(stored.get(`files.${name}`) ?? "[]"));
        this.all.set(name, { name, original, ...this.all.get(name), text, supplied, files });
      } catch {
        warn(`The browser's copy of ${name} is damaged.`);
      }
    }
    this.current = this.all.get(stored.get("current") ?? "") ?? this.all.get(FIRST_CASE) ?? builtIn[0];
  }

  choose(name: string): void {
    this.current = this.all.get(name) ?? this.current;
    this.#store("current", name);
  }

  /** Chooses a new case. It takes another name rather than replace one that differs. */
  add(given: CaseWithFiles): void {
    const content = ({ text, files }: CaseWithFiles): string => JSON.stringify([text, packFiles(files)]);
    let { name } = given;
    for (let n = 2; content(this.all.get(name) ?? given) !== content(given); n++) name = `${given.name}-${n}`;
    if (!this.all.has(name)) this.all.set(name, fresh({ ...given, name }));
    this.choose(name);
    this.write(given.text);
    this.attach(given.files);
  }

  write(text: string): void {
    this.current.text = text;
    const { name, title, original, supplied } = this.current;
    // An unchanged built-in case is not kept, so that it follows later releases.
    this.#store(`text.${name}`, title && text === original ? undefined : JSON.stringify({ text, original, supplied }));
  }

  attach(files: OwnFiles): void {
    const { current } = this;
    current.files = new Map([...current.files, ...files]);
    this.#store(`files.${current.name}`, JSON.stringify(packFiles(current.files)));
  }

  /** Forgets a case of the user's own. */
  remove(): void {
    const { name } = this.current;
    this.all.delete(name);
    for (const kind of ["text", "files"]) this.#store(`${kind}.${name}`, undefined);
    this.choose(FIRST_CASE);
  }

  #store(key: string, value: string | undefined): void {
    try {
      // A value that does not fit must not leave an older one in its place.
      localStorage.removeItem(PREFIX + key);
      if (value !== undefined) localStorage.setItem(PREFIX + key, value);
    } catch {
      this.#warn('The browser cannot keep all of this case over a reload. Use "Download" to keep it.');
    }
  }
}

function fresh({ name, text, files }: CaseWithFiles): Draft {
  return { name, text, files, original: text, supplied: {} };
}

function readStorage(): Map<string, string> {
  try {
    const own = Object.entries<string>(localStorage).filter(([key]) => key.startsWith(PREFIX));
    return new Map(own.map(([key, value]) => [key.slice(PREFIX.length), value]));
  } catch {
    // The user has forbidden storage. The first edit says so.
    return new Map();
  }
}
