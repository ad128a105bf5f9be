import type { Key } from "../case/document/key.js";
import { errorText, valueWithin } from "../formats/text/error-bar.js";
import { columnBar, meetsAccuracy } from "./bars.js";
import { memberQuantities } from "./columns.js";
import { regimeOf, seeksLongTimeState } from "./long-time.js";
import { isError, type MemberResult, setText, valueText } from "./results.js";
import type { StudySeries } from "./series.js";

/** A number with the text that shows it in print, or text. */
export type Cell = string | { readonly value: number; readonly text: string };

export interface StudyTable {
  readonly title: string;
  readonly header: readonly string[];
  /** The header in a CSV file, if it differs. */
  readonly names?: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export function cell(
  value: number | null | undefined,
  format: (value: number) => string = (v) => String(Number(v.toPrecision(7))),
): Cell {
  return value === null || value === undefined ? "" : { value, text: format(value) };
}
const scientific = (value: number): string => value.toExponential(3);
const fixed = (value: number): string => value.toFixed(2);

/** It has a cell for each member. A heading is for print, where the column before it tells what it is about. */
export interface Column {
  readonly name: string;
  readonly heading?: string;
  readonly cells: readonly Cell[];
}

export function tableOf(title: string, columns: readonly Column[]): StudyTable {
  return {
    title,
    header: columns.map(({ name, heading }) => heading ?? name),
    names: columns.map(({ name }) => name),
    rows: columns[0].cells.map((_, i) => columns.map(({ cells }) => cells[i])),
  };
}

/** The column of a quantity and, if any member has a bar for it, that of its error. The digits then follow the error. */
export function withErrors(column: Column, quantity: string, members: readonly MemberResult[]): Column[] {
  const bars = members.map(({ summary }, i) => (column.cells[i] === "" ? undefined : columnBar(summary, quantity)));
  if (!bars.some(Boolean)) return [column];
  const values = bars.map((bar, i) =>
    bar ? cell(bar.value, (value) => valueWithin(value, bar.error)) : column.cells[i],
  );
  const errors = bars.map((bar) => cell(bar?.error, errorText));
  return [
    { ...column, cells: values },
    { name: `${column.name} error`, heading: "±", cells: errors },
  ];
}

/** None unless a member has bars. */
export function metColumn(members: readonly MemberResult[]): Column[] {
  const verdicts = members.map(({ summary }) => meetsAccuracy(summary));
  const cells = verdicts.map((met) => (met === undefined ? "" : met ? "yes" : "NO"));
  return cells.some(Boolean) ? [{ name: "met", cells }] : [];
}

/** One row for each member, with an order beside each error that a refinement gives one for. */
export function memberTable(
  members: readonly MemberResult[],
  series: readonly StudySeries[],
  columns: readonly Key[] = [],
): StudyTable {
  const quantities = members.map((member) => memberQuantities(member, columns));
  const names = [...new Set(quantities.flatMap((table) => [...table.keys()]))];
  const refined = series.find(({ orders }) => orders);
  const alike = series.filter(({ varied, orders }) => orders && varied === refined?.varied);
  const column = (name: string, cellOf: (member: MemberResult, i: number) => Cell): Column => ({
    name,
    cells: members.map(cellOf),
  });
  const varied = (key: string): Column =>
    column(key, ({ set: { [key]: value } }) => (typeof value === "number" ? cell(value, String) : valueText(value)));
  const values = (name: string): Column =>
    column(name, (_, i) => cell(quantities[i].get(name), isError(name) ? scientific : undefined));
  const order = (name: string): Column =>
    column(`order in ${refined?.measure}`, (_, i) => {
      const own = alike.find(({ runs }) => runs.includes(i));
      return cell(own?.orders?.[name]?.[own.runs.indexOf(i)], fixed);
    });
  return tableOf("Members", [
    ...Object.keys(members[0].set).map(varied),
    column("unknowns", ({ summary }) => cell(summary?.unknowns, String)),
    ...(members.some(seeksLongTimeState) ? [column("regime", (member) => regimeOf(member) ?? "")] : []),
    ...metColumn(members),
    ...names
      .filter((name) => name !== "unknowns" && name !== "seconds")
      .flatMap((name) => [
        ...withErrors(values(name), name, members),
        ...(alike.some(({ orders }) => orders?.[name]) ? [order(name)] : []),
      ]),
    column("seconds", ({ summary }) => cell(summary?.seconds, fixed)),
    column("status", ({ status }) => status),
  ]);
}

export function extrapolationTables(series: readonly StudySeries[]): StudyTable[] {
  return series.flatMap(({ extrapolations = {}, measure, fixed: others }) => {
    const rows = Object.entries(extrapolations).map(([name, { value, order, gci, warning }]) => [
      name,
      cell(value),
      cell(order, fixed),
      cell(gci && 100 * gci, (percent) => percent.toPrecision(2)),
      warning ? `Not in the asymptotic range: ${warning}` : "",
    ]);
    const title = [`Richardson extrapolation in ${measure}`, setText(others)].filter(Boolean).join(", with ");
    return rows.length > 0 ? [{ title, header: ["quantity", "extrapolated", "order", "GCI, %", "warning"], rows }] : [];
  });
}

export const textOf = (one: Cell): string => (typeof one === "string" ? one : one.text);
