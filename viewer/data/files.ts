import { decodeBase64 } from "../../src/formats/text/base64.js";
import { type PageRun, SERVED_HEADER, type Stamps } from "../../src/formats/results/viewer-page.js";

/** The files of one run folder. */
export interface Files {
  /** Of the files outside `fields/`. */
  stamps(): Promise<Stamps>;
  /** The content from a byte on. Undefined if there is no such file. */
  read(path: string, from?: number): Promise<Blob | undefined>;
}

/** No fault of any file: reading may succeed later. */
export class ServerSilent extends Error {}

/** `served` names the runs that the server had when it sent the page. */
export function servedFiles(index: number, served?: string): Files {
  async function read(path: string, from?: number): Promise<Blob | undefined> {
    const encoded = path.split("/").map(encodeURIComponent).join("/");
    try {
      const response = await fetch(`runs/${index}/${encoded}${from ? `?from=${from}` : ""}`);
      const answering = response.headers.get(SERVED_HEADER);
      if (served && answering && answering !== served) return await startAfresh();
      if (response.ok) return await response.blob();
      // A tunnel or a proxy may answer in place of a server that has gone.
      if (response.status === 404) return undefined;
    } catch {
      // The message is the same for every cause.
    }
    throw new ServerSilent('The server does not answer. Start "defcor view" again on this port, and the page goes on.');
  }
  return { read, stamps: async () => JSON.parse((await (await read("stamps"))?.text()) ?? "{}") };
}

/** Loads the page of the runs that now have the port. Of the view, only the theme applies to them. */
function startAfresh(): Promise<never> {
  history.replaceState(null, "", `#${/\btheme=\w+/.exec(location.hash)?.[0] ?? ""}`);
  location.reload();
  return new Promise(() => {});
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
