import { decodeBase64 } from "../../src/formats/text/base64.js";
import type { PageRun, Stamps } from "../../src/formats/results/viewer-page.js";

/** The files of one run folder. */
export interface Files {
  /** Of the files outside `fields/`. */
  stamps(): Promise<Stamps>;
  /** The content from a byte on. Undefined if there is no such file. */
  read(path: string, from?: number): Promise<Blob | undefined>;
}

export function servedFiles(index: number): Files {
  async function read(path: string, from?: number): Promise<Blob | undefined> {
    try {
      const response = await fetch(`runs/${index}/${path}${from ? `?from=${from}` : ""}`);
      return response.ok ? await response.blob() : undefined;
    } catch {
      throw new Error('The server does not answer. Start "defcor view" again.');
    }
  }
  return { read, stamps: async () => JSON.parse((await (await read("stamps"))?.text()) ?? "{}") };
}

export function embeddedFiles({ files = {} }: PageRun, chunks: readonly string[]): Files {
  const unpack = (index: number): Promise<Blob> =>
    new Response(new Blob([decodeBase64(chunks[index])]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  return {
    stamps: async () => Object.fromEntries(Object.keys(files).map((path) => [path, "embedded"])),
    read: async (path, from) =>
      Object.hasOwn(files, path) ? new Blob(await Promise.all(files[path].map(unpack))).slice(from) : undefined,
  };
}

/** Files that a run in the browser writes. */
export class MemoryFiles implements Files {
  readonly #contents: Map<string, Blob> = new Map();
  readonly #stamps: Record<string, string> = {};
  #changes: number = 0;

  async stamps(): Promise<Stamps> {
    return { ...this.#stamps };
  }

  async read(path: string, from?: number): Promise<Blob | undefined> {
    return this.#contents.get(path)?.slice(from);
  }

  write(path: string, content: BlobPart): void {
    this.#contents.set(path, new Blob([content]));
    if (!path.includes("/")) this.#stamps[path] = String(++this.#changes);
  }

  append(path: string, content: BlobPart): void {
    this.write(path, new Blob([this.#contents.get(path) ?? "", content]));
  }

  remove(path: string): void {
    this.#contents.delete(path);
  }
}
