import uPlot from "uplot";
import { csvRow } from "../../src/formats/results/csv.js";
import { brief, button, download, element, row, themeColour } from "./dom.js";

export interface Curve {
  readonly label: string;
  readonly x: ArrayLike<number>;
  /** Null where there is no value, as inside a body. */
  readonly y: ArrayLike<number | null>;
}

export interface PlotData {
  readonly title: string;
  readonly xLabel: string;
  readonly curves: readonly Curve[];
  /** Horizontal lines, such as published values. */
  readonly levels?: readonly { readonly label: string; readonly value: number }[];
  /** Further columns for the CSV file, at the first curve's x. */
  readonly extra?: readonly Curve[];
}

const HEIGHT = 130;
const COLOURS = ["accent", "second", "muted"];
/** An impulsive start gives forces far outside all later ones. So many first values do not set the scale. */
const START = 0.02;

/** One chart, with its CSV export and, if it is against time, a cursor at the frame. */
export class Plot {
  readonly root: HTMLElement;
  readonly #title: HTMLElement = element("span");
  readonly #cursor: HTMLElement = element("div", { className: "frame-cursor", hidden: true });
  readonly #pick?: (x: number) => void;
  #data?: PlotData;
  #chart?: uPlot;
  #shape: string = "";
  #at?: number;

  constructor(options: { pick?: (x: number) => void; tools?: readonly HTMLElement[] }) {
    this.#pick = options.pick;
    const heading = row(
      this.#title,
      ...(options.tools ?? []),
      button("CSV", () => this.#export()),
    );
    this.root = element("section", { className: "plot" }, heading);
    const resize = (): void => this.#chart?.setSize({ width: heading.clientWidth, height: HEIGHT });
    new ResizeObserver(() => requestAnimationFrame(resize)).observe(heading);
  }

  show(data: PlotData): void {
    this.#data = data;
    this.root.ariaLabel = this.#title.textContent = data.title;
    const { curves, levels = [], xLabel } = data;
    const [x, ...ys] = aligned(curves);
    const table: uPlot.AlignedData = [x, ...ys, ...levels.map(({ value }) => new Float64Array(x.length).fill(value))];
    const names = [curves.map(({ label }) => label), levels.map(({ label }) => label)];
    const shape = JSON.stringify([xLabel, names, themeColour("ink")]);
    if (this.#chart && shape === this.#shape) return this.#chart.setData(table);
    this.#shape = shape;
    this.#chart?.destroy();
    const chart = (this.#chart = new uPlot(this.#options(data), table, this.root));
    chart.over.append(this.#cursor);
    chart.over.onclick = (event) => this.#pick?.(chart.posToVal(event.offsetX, "x"));
  }

  setCursor(x: number | undefined): void {
    this.#at = x;
    const chart = this.#chart;
    const left = chart && x !== undefined ? chart.valToPos(x, "x") : NaN;
    this.#cursor.hidden = !(left > -1 && left < (chart?.over.clientWidth ?? 0) + 1);
    this.#cursor.style.left = `${left}px`;
  }

  #options({ curves, levels = [], xLabel }: PlotData): uPlot.Options {
    const value: uPlot.Series.Value = (_chart, v) => (v === null || v === undefined ? "" : brief(v, 6));
    const rule = { stroke: themeColour("rule"), width: 1 };
    const axis: uPlot.Axis = {
      stroke: themeColour("muted"),
      grid: rule,
      ticks: { ...rule, size: 4 },
      font: "11px system-ui, sans-serif",
      values: (_chart, ticks) => ticks.map((tick) => brief(tick, 7)),
    };
    return {
      width: this.#title.parentElement?.clientWidth ?? 0,
      height: HEIGHT,
      padding: [6, 12, 0, 0],
      scales: { x: { time: false }, y: { range: (chart) => heightRange(chart, this.#pick ? START : 0) } },
      axes: [
        { ...axis, size: 24 },
        { ...axis, size: 56, space: 22 },
      ],
      cursor: { y: false },
      series: [
        { label: xLabel, value },
        ...curves.map(({ label }, i) => ({
          label,
          value,
          stroke: themeColour(COLOURS[i % COLOURS.length]),
          width: 1.5,
          points: { show: false },
        })),
        ...levels.map(({ label }) => ({
          label,
          value,
          stroke: themeColour("muted"),
          dash: [5, 4],
          points: { show: false },
        })),
      ],
      hooks: { draw: [() => this.setCursor(this.#at)] },
    };
  }

  #export(): void {
    if (!this.#data) return;
    const { title, xLabel, curves, extra = [] } = this.#data;
    const all = [...extra, ...curves];
    const columns = aligned(all);
    const rows = Array.from(columns[0], (_, i) => csvRow(columns.map((column) => column[i] ?? "")));
    download(
      `${title}.csv`,
      new Blob([csvRow([xLabel, ...all.map(({ label }) => label)]), ...rows], { type: "text/csv" }),
    );
  }
}

/** Curves on the union of their x. */
function aligned(curves: readonly Curve[]): uPlot.AlignedData {
  return uPlot.join(curves.map(({ x, y }) => [Array.from(x), Array.from(y)]));
}

function heightRange({ data, series }: uPlot, skipped: number): uPlot.Range.MinMax {
  const [first = 0, last = data[0].length - 1] = series[0].idxs ?? [];
  const start = first > 0 ? first : Math.floor(skipped * last);
  let [least, greatest] = [Infinity, -Infinity];
  for (const values of data.slice(1).filter((_, i) => series[i + 1].show)) {
    for (let i = start; i <= last; i++) {
      least = Math.min(least, values[i] ?? least);
      greatest = Math.max(greatest, values[i] ?? greatest);
    }
  }
  return least <= greatest ? uPlot.rangeNum(least, greatest, 0.1, true) : [0, 1];
}
