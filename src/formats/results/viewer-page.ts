import type { Plot } from "./svg-plot.js";

/** What the server or an export tells the viewer's page. Without it, the page is the playground. */
export interface PageData {
  readonly runs: readonly PageRun[];
  /** Pieces of files, each gzipped and in base64. */
  readonly chunks?: readonly string[];
  /** From a server: which runs it has. Each of its answers repeats this in `SERVED_HEADER`. */
  readonly served?: string;
}

/** What the page is told besides, if its runs are the members of a study. */
export interface PageStudy {
  /** For each run, the folder by which the plots' points name it. */
  readonly members: readonly string[];
  readonly plots: readonly Plot[];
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
export const PAGE_STUDY_ID: string = "defcor-study";
/** The template that holds an export's licence notices. */
export const LICENCES_ID: string = "defcor-licences";

export const SERVED_HEADER: string = "defcor-runs";

/** Among the stamps of a run that is marked as running, but whose process has gone. */
export const DEAD_STAMP: string = "dead";

/** Changes whenever its file does. It is absent if the file is. */
export type Stamps = Readonly<Record<string, string | undefined>>;

export function withPageData(html: string, data: PageData, study?: PageStudy): string {
  return withJson(study ? withJson(html, "</head>", PAGE_STUDY_ID, study) : html, "</body>", PAGE_DATA_ID, data);
}

function withJson(html: string, before: string, id: string, data: object): string {
  // With no "<" in it, nothing from a user's files can end the element.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const at = html.lastIndexOf(before);
  return `${html.slice(0, at)}<script id="${id}" type="application/json">${json}</script>${html.slice(at)}`;
}
