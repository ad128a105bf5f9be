import type { Key } from "../case/document/key.js";
import type { Plot } from "../formats/results/svg-plot.js";
import { notesOf, startNotes } from "./notes.js";
import { type Histories, plotsOf } from "./plots.js";
import { type MemberResult, setText } from "./results.js";
import { seriesNotes, type StudySeries } from "./series.js";
import { extrapolationTables, memberTable, type StudyTable } from "./tables.js";

/** What a study shows of its results. The first table has a row for each member. */
export interface Presentation {
  readonly tables: readonly StudyTable[];
  readonly plots: readonly Plot[];
  readonly notes: readonly string[];
}

export type Presenter = (
  members: readonly MemberResult[],
  series: readonly StudySeries[],
  historiesOf: Histories,
  columns?: readonly Key[],
) => Presentation;

export const presentStudy: Presenter = (members, series, historiesOf, columns) => ({
  tables: [memberTable(members, series, columns), ...extrapolationTables(series)],
  plots: plotsOf(members, series, historiesOf, columns),
  notes: [...notesOf(members, ({ set }) => setText(set)), ...startNotes(members), ...seriesNotes(members, series)],
});
