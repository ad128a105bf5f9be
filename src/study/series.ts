import { extrapolate, type Extrapolation } from "../analysis/convergence.js";
import { type Key, lookUp, type Table } from "../case/document/key.js";
import { memberQuantities } from "./columns.js";
import { isError, type MemberResult } from "./results.js";
import { problemDifference } from "./same-problem.js";
import { variedNumber } from "./varied-values.js";

/** Members that differ only in one key, or in keys that are varied together. */
export interface StudySeries {
  readonly varied: readonly string[];
  readonly fixed: Table;
  /** Indices of finished members. In a refinement, the coarsest comes first. */
  readonly runs: readonly number[];
  /** The rest is present in a refinement. What its sizes are: "h", "dt" or a key. */
  readonly measure?: string;
  readonly sizes?: readonly number[];
  /** For each error, its order between each run and the one before. */
  readonly orders?: Readonly<Record<string, readonly (number | null)[]>>;
  /** For each quantity, if there is no exact solution. */
  readonly extrapolations?: Readonly<Record<string, Extrapolation>>;
}

/** Sizes that are closer than this give no order. */
const LEAST_RATIO = 1.1;

export function seriesOf(
  members: readonly MemberResult[],
  together: boolean,
  columns: readonly Key[] = [],
): StudySeries[] {
  const keys = Object.keys(members[0].set);
  return (together ? [keys] : keys.map((key) => [key])).flatMap((varied) => {
    const groups = new Map<string, number[]>();
    members.forEach(({ set, summary }, i) => {
      const fixed = JSON.stringify(Object.fromEntries(Object.entries(set).filter(([key]) => !varied.includes(key))));
      if (summary) groups.set(fixed, [...(groups.get(fixed) ?? []), i]);
    });
    return [...groups]
      .filter(([, runs]) => runs.length > 1)
      .map(([fixed, runs]) => analysed({ varied, fixed: JSON.parse(fixed), runs }, members, columns));
  });
}

function analysed(series: StudySeries, members: readonly MemberResult[], columns: readonly Key[]): StudySeries {
  const { varied } = series;
  if (problemDifference(series.runs.map((i) => members[i]))) return series;
  const isInterval = lookUp(members[0].case, ["mesh", "shape"]) === "interval";
  const measures: [string, (member: MemberResult) => number][] = [
    ["h", ({ summary }) => ((summary?.triangles ?? NaN) / 2) ** (isInterval ? -1 : -1 / 2)],
    ["dt", ({ summary }) => summary?.time?.dt ?? NaN],
    ...varied
      .filter((key) => /scheme\.(artificial_viscosity|filter_width)$/.test(key))
      .map((key): (typeof measures)[number] => [key, (member) => variedNumber(member, key)]),
  ];
  for (const [measure, sizeOf] of measures) {
    const runs = series.runs.toSorted((a, b) => sizeOf(members[b]) - sizeOf(members[a]));
    const sizes = runs.map((i) => sizeOf(members[i]));
    const isRefinement = sizes.every((size, k) => size > 0 && (k === 0 || sizes[k - 1] >= LEAST_RATIO * size));
    if (isRefinement)
      return {
        ...series,
        runs,
        measure,
        sizes,
        ...convergenceOf(
          runs.map((i) => members[i]),
          sizes,
          measure,
          columns,
        ),
      };
  }
  return series;
}

/** Why each series that has neither orders nor extrapolations has none. */
export function seriesNotes(members: readonly MemberResult[], series: readonly StudySeries[]): string[] {
  const notes = series.flatMap(({ varied, runs, orders, extrapolations }) => {
    if (orders || Object.keys(extrapolations ?? {}).length > 0) return [];
    const difference = problemDifference(runs.map((i) => members[i]));
    const reason = difference
      ? `the members differ in ${difference}, so they pose different problems`
      : extrapolations
        ? "the members share no result. Give the case a force, a probe or an integral, or use --column"
        : `neither h, dt nor a scheme's viscosity or filter width falls by a factor of ${LEAST_RATIO} from each member to the next`;
    return [`There is no extrapolation along ${varied.join(" and ")}: ${reason}.`];
  });
  return [...new Set(notes)];
}

function convergenceOf(
  members: readonly MemberResult[],
  sizes: readonly number[],
  measure: string,
  columns: readonly Key[],
): Pick<StudySeries, "orders" | "extrapolations"> {
  const tables = members.map((member) => memberQuantities(member, columns));
  const shared = [...tables[0].keys()].filter((name) => tables.every((table) => table.has(name)));
  const resultsOf = (name: string): { size: number; value: number }[] =>
    tables.map((table, k) => ({ size: sizes[k], value: table.get(name) ?? NaN }));
  if (shared.some(isError)) {
    const ordersOf = (name: string): (number | null)[] =>
      resultsOf(name).map(({ size, value }, k, all) => {
        const order = Math.log(all[k - 1]?.value / value) / Math.log(all[k - 1]?.size / size);
        return Number.isFinite(order) ? order : null;
      });
    return { orders: Object.fromEntries(shared.filter(isError).map((name) => [name, ordersOf(name)])) };
  }
  // A force converges with twice the degree. In time or in a model's parameter, nothing but midpoint-dc passes 4.
  const { degree = 2, order = 0 } = members[0].summary?.scheme ?? {};
  const highest = 1 + (measure === "h" ? 2 * degree : Math.max(4, order));
  return { extrapolations: Object.fromEntries(shared.map((name) => [name, extrapolate(resultsOf(name), highest)])) };
}
