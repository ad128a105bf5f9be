import { PAGE_DATA_ID, type PageData } from "../../src/formats/results/viewer-page.js";
import type { Run } from "../model.js";
import { embeddedFiles, servedFiles } from "./files.js";
import { StoredRun } from "./run.js";

/** The runs that the server or the export has named in the page. A static site has none. */
export async function openRuns(): Promise<Run[]> {
  let data: PageData;
  try {
    data = JSON.parse(document.getElementById(PAGE_DATA_ID)?.textContent ?? '{"runs": []}');
  } catch {
    throw new Error("This file is damaged, or was not copied whole. Export the run again.");
  }
  const { runs, chunks } = data;
  return Promise.all(
    runs.map(async (run, i) => {
      const opened = await StoredRun.open(
        run.name,
        chunks ? embeddedFiles(run, chunks) : servedFiles(i, data.served),
        run.notes,
      );
      return Object.assign(opened, { unthinnedTimes: run.unthinnedTimes });
    }),
  );
}
