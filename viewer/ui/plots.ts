import { formatKey, parseKey } from "../../src/case/document/key.js";
import type { Vector2 } from "../../src/fem/functions.js";
import { valueAt } from "../fields/sample.js";
import type { Run } from "../model.js";
import type { Content } from "./content.js";
import { brief, button, type Choice, element, Selector, themeColour } from "./dom.js";
import { Plot, type PlotData } from "./plot.js";
import type { Change, View } from "./view.js";

const LINE_POINTS = 401;

function forceOf(column: string): { body?: string; coefficient?: string } {
  const [table, body, coefficient] = parseKey(column) ?? [];
  return table === "forces" && (coefficient === "drag" || coefficient === "lift") ? { body, coefficient } : {};
}

/** The columns that can be plotted together: a body's drag and lift, or any single one. */
function groupsOf({ series }: Run): Map<string, string[]> {
  const names = [...series.keys()].filter((name) => name !== "step" && name !== "time");
  const bodies = names.flatMap((name) => forceOf(name).body ?? []);
  return new Map([
    ...bodies.map((body): [string, string[]] => [
      `Drag and lift on ${body}`,
      ["drag", "lift"].map((coefficient) => formatKey(["forces", body, coefficient])),
    ]),
    ...names.map((name): [string, string[]] => [name, [name]]),
  ]);
}

function historyOf(column: string, runs: readonly Run[]): PlotData {
  const { body, coefficient } = forceOf(column);
  return {
    title: body ? `${coefficient === "drag" ? "Drag" : "Lift"} coefficient on ${body}` : column,
    xLabel: runs[0].isAdaptive ? "mesh" : "time",
    curves: runs.flatMap(({ name, series }) => {
      const [x, y] = [series.get("time"), series.get(column)];
      return x && y ? [{ label: runs.length > 1 ? name : (coefficient ?? column), x, y }] : [];
    }),
    levels: runs[0].references
      .filter((reference) => reference.column === column)
      .map(({ label, value }) => ({ label: `${label}, reference ${brief(value, 6)}`, value })),
  };
}

function profileOf({ panels }: Content, [from, to]: readonly [Vector2, Vector2]): PlotData {
  const fractions = Array.from({ length: LINE_POINTS }, (_, i) => i / (LINE_POINTS - 1));
  const points = fractions.map((s): Vector2 => [from[0] + s * (to[0] - from[0]), from[1] + s * (to[1] - from[1])]);
  const x = fractions.map((s) => s * Math.hypot(to[0] - from[0], to[1] - from[1]));
  return {
    title: `${panels[0].colours.label} along the line`,
    xLabel: "distance",
    curves: panels.map(({ title, field }, i) => ({
      label: i === 2 ? "Difference" : title.replace(/, (t =|mesh) [^,]*$/, ""),
      x,
      y: points.map((point) => valueAt(field, point) ?? null),
    })),
    extra: ["x", "y"].map((label, axis) => ({ label, x, y: points.map((point) => point[axis]) })),
  };
}

/** The plots under the picture: histories against time, and the field along the user's line. */
export class Plots {
  readonly root: HTMLElement;
  /** For the side panel. */
  readonly chooser: Selector;
  readonly #histories: readonly Plot[];
  readonly #profile: Plot;
  /** What the histories were last drawn from. */
  #drawn: readonly unknown[] = [];

  constructor(change: Change, seek: (time: number) => void) {
    this.chooser = new Selector("History", (plot) => change({ plot }));
    this.#histories = [new Plot({ pick: seek }), new Plot({ pick: seek })];
    this.#profile = new Plot({ tools: [button("Remove", () => change({ line: undefined }))] });
    const roots = [...this.#histories, this.#profile].map(({ root }) => Object.assign(root, { hidden: true }));
    this.root = element("div", { id: "plots" }, ...roots);
  }

  /** `runs` has the shown run, then the one that it is compared with. */
  update(runs: readonly Run[], view: View, time: number | undefined, content: Content | undefined): void {
    const isSteady = (runs[0].series.get("time")?.length ?? 0) < 2;
    const groups = isSteady ? new Map<string, string[]>() : groupsOf(runs[0]);
    const names = [...groups.keys()];
    const chosen = names.find((name) => name === view.plot) ?? names[0];
    this.chooser.update(
      names.map((name): Choice => [name, name]),
      chosen,
    );
    const columns = groups.get(chosen) ?? [];
    const inputs = [chosen, themeColour("ink"), ...runs.map(({ series }) => series.get("time"))];
    const isNew = inputs.length !== this.#drawn.length || inputs.some((input, i) => input !== this.#drawn[i]);
    this.#drawn = inputs;
    this.#histories.forEach((plot, i) => {
      plot.root.hidden = i >= columns.length;
      if (isNew && i < columns.length) plot.show(historyOf(columns[i], runs));
      plot.setCursor(time);
    });

    const { line } = view;
    const hasLength = line !== undefined && (line[0][0] !== line[1][0] || line[0][1] !== line[1][1]);
    this.#profile.root.hidden = !(content && hasLength);
    if (content && hasLength) this.#profile.show(profileOf(content, line));
  }
}
