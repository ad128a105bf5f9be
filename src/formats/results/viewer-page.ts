/** What the server or an export tells the viewer's page. Without it, the page is the playground. */
export interface PageData {
  readonly runs: readonly PageRun[];
  /** Pieces of files, each gzipped and in base64. */
  readonly chunks?: readonly string[];
}

export interface PageRun {
  readonly name: string;
  readonly notes?: readonly string[];
  /** In an export that has left frames out: the times of all. */
  readonly unthinnedTimes?: readonly number[];
  /** In an export: the chunks that make up each file. Frames share the chunk of their mesh. */
  readonly files?: Readonly<Record<string, readonly number[]>>;
}

export const PAGE_DATA_ID: string = "defcor-data";

/** Changes whenever its file does. It is absent if the file is. */
export type Stamps = Readonly<Record<string, string | undefined>>;

export function withPageData(html: string, data: PageData): string {
  // With no "<" in it, nothing from a user's files can end the element.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const at = html.lastIndexOf("</body>");
  return `${html.slice(0, at)}<script id="${PAGE_DATA_ID}" type="application/json">${json}</script>${html.slice(at)}`;
}
