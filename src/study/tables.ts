import { memberQuantities, regimeOf, seeksLongTimeState } from "./long-time.js";
import { isError, type MemberResult, setText, valueText } from "./results.js";
import type { StudySeries } from "./series.js";

/** A number with the text that shows it in print, or text. */
export type Cell = string | { readonly value: number; readonly text: string };

export interface StudyTable {
  readonly title: string;
  readonly header: readonly string[];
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

/** One row for each member, with an order beside each error that a refinement gives one for. */
export function memberTable(members: readonly MemberResult[], series: readonly StudySeries[]): StudyTable {
  const quantities = members.map(memberQuantities);
  const names = [...new Set(quantities.flatMap((table) => [...table.keys()]))];
  const refined = series.find(({ orders }) => orders);
  const alike = series.filter(({ varied, orders }) => orders && varied === refined?.varied);
  const hasOrder = (name: string): boolean => alike.some(({ orders }) => orders?.[name]);
  const hasRegime = members.some(seeksLongTimeState);
  const rows = members.map(({ set, summary, status }, i) => {
    const own = alike.find(({ runs }) => runs.includes(i));
    return [
      ...Object.values(set).map((value) => (typeof value === "number" ? cell(value, String) : valueText(value))),
      cell(summary?.unknowns, String),
      ...(hasRegime ? [regimeOf(members[i]) ?? ""] : []),
      ...names.flatMap((name) => [
        cell(quantities[i].get(name), isError(name) ? scientific : undefined),
        ...(hasOrder(name) ? [cell(own?.orders?.[name]?.[own.runs.indexOf(i)], fixed)] : []),
      ]),
      cell(summary?.seconds, fixed),
      status,
    ];
  });
  const headings = names.flatMap((name) => (hasOrder(name) ? [name, `order in ${refined?.measure}`] : [name]));
  return {
    title: "Members",
    header: [
      ...Object.keys(members[0].set),
      "unknowns",
      ...(hasRegime ? ["regime"] : []),
      ...headings,
      "seconds",
      "status",
    ],
    rows,
  };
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
