import type { Key } from "../case/document/key.js";
import type { Curve, Plot, PlotPoint, PointOwner } from "../formats/results/svg-plot.js";
import { type Bar, columnBar } from "./bars.js";
import { memberQuantities } from "./columns.js";
import { isError, type MemberResult, setText, valueText } from "./results.js";
import type { StudySeries } from "./series.js";
import { suitsLogarithm, variedAxis } from "./varied-values.js";

/** The columns of a member's series.csv. */
export type Histories = (member: MemberResult) => ReadonlyMap<string, readonly number[]>;

const MOST_POINTS = 400;
const MOST_HISTORIES = 14;

/** A member's point, with the bars of its coordinates if they have any. */
export function memberPoint(owner: PointOwner, x: number, y: number, xBar?: Bar, yBar?: Bar): PlotPoint {
  if (!xBar && !yBar) return [x, y, undefined, owner];
  const isMet = xBar?.met !== false && yBar?.met !== false;
  return [xBar?.value ?? x, yBar?.value ?? y, { x: xBar?.error ?? 0, y: yBar?.error ?? 0, isMet }, owner];
}

/** Every plot that the results allow. */
export function plotsOf(
  members: readonly MemberResult[],
  series: readonly StudySeries[],
  historiesOf: Histories,
  columns: readonly Key[] = [],
): Plot[] {
  const quantities = members.map((member) => memberQuantities(member, columns));
  const names = [...new Set(quantities.flatMap((table) => [...table.keys()]))];
  const plots = [...new Set(series.map(({ varied }) => varied))].flatMap((varied): Plot[] => {
    const own = series.filter((one) => one.varied === varied);
    // Sizes make an axis only if every curve has the same kind.
    const measure = own.every((one) => one.measure === own[0].measure) ? own[0].measure : undefined;
    const axis = variedAxis(
      [...new Set(own.flatMap(({ runs }) => runs))].map((run) => members[run]),
      varied,
    );
    const along = (run: number, { runs, sizes = [] }: StudySeries): number =>
      measure ? sizes[runs.indexOf(run)] : axis.placeOf(members[run]);
    const curves = (
      shown: readonly string[],
      x: (run: number, of: StudySeries) => number | undefined,
      xName?: string,
    ): Curve[] =>
      own.flatMap((one) => {
        const runs = measure ? one.runs : one.runs.toSorted((a, b) => along(a, one) - along(b, one));
        return shown.map((name) => ({
          label: [name, setText(one.fixed)].filter(Boolean).join(", "),
          isScattered: !measure && !axis.isOrdered,
          points: runs.map((run) => {
            const { summary, set, folder } = members[run];
            const xBar = xName === undefined ? undefined : columnBar(summary, xName);
            const owner = { label: varied.map((key) => valueText(set[key])).join(", "), folder };
            return memberPoint(
              owner,
              x(run, one) ?? NaN,
              quantities[run].get(name) ?? NaN,
              xBar,
              columnBar(summary, name),
            );
          }),
        }));
      });
    const x = measure ? { label: measure, isLog: true } : axis.scale;
    const error = { label: "error", isLog: true };
    // Against a linear axis, a value near zero is more likely a crossing than another decade.
    const spansDecades = (name: string): boolean =>
      x.isLog === true &&
      suitsLogarithm(
        quantities.map((table) => table.get(name) ?? NaN),
        100,
      );
    const ofNorm = (norm: string): string[] => names.filter((name) => isError(name) && name.endsWith(norm));
    const lifts = measure ? [] : names.filter((name) => /^forces\..*\.lift\.(final|mean)$/.test(name));
    return [
      ...["l2", "h1"].map((norm) => ({ title: `Error in ${norm}`, x, y: error, curves: curves(ofNorm(norm), along) })),
      {
        title: "Error against wall time",
        x: { label: "seconds", isLog: true },
        y: error,
        curves: curves(ofNorm("l2"), (run) => members[run].summary?.seconds),
      },
      ...lifts.map((lift) => {
        const drag = lift.replace(/\.lift\.(\w+)$/, ".drag.$1");
        return {
          title: `Polar, along ${x.label}`,
          x: { label: "drag" },
          y: { label: "lift" },
          curves: curves([lift], (run) => quantities[run].get(drag), drag),
        };
      }),
      ...names
        .filter((name) => !isError(name))
        .map((name) => ({
          title: name,
          x,
          y: { label: "", isLog: spansDecades(name) },
          curves: curves([name], along),
        })),
    ];
  });
  const isDrawn = ({ curves }: Plot): boolean =>
    curves.some(({ points }) => points.filter(([a, b]) => Number.isFinite(a) && Number.isFinite(b)).length > 1);
  return [...plots, errorHistory(members, historiesOf)].filter(isDrawn);
}

function errorHistory(members: readonly MemberResult[], historiesOf: Histories): Plot {
  const shown = members.filter(({ summary }) => summary?.errors && summary.time).slice(-MOST_HISTORIES);
  const curves = shown.map((member) => {
    const columns = historiesOf(member);
    const [times = [], errors = []] = ["time", `errors.${(member.summary?.errors?.length ?? 0) - 1}.l2`].map((name) =>
      columns.get(name),
    );
    const stride = Math.ceil(times.length / MOST_POINTS);
    return {
      label: setText(member.set),
      points: times.map((t, i) => [t, errors[i]] as const).filter((_, i) => i % stride === 0),
    };
  });
  return {
    title: "Error of the last stage against time",
    x: { label: "t" },
    y: { label: "L² error", isLog: true },
    curves,
  };
}
