import type { Mesh } from "../../src/mesh/mesh.js";
import { placeAll } from "../../src/mesh/placement.js";
import { fieldChoices, fieldOf, velocityOf } from "../fields/catalogue.js";
import { difference } from "../fields/difference.js";
import type { CellField, Range, Run, Source } from "../model.js";
import { COLOUR_MAPS } from "../render/colour-maps.js";
import { brief } from "./dom.js";
import type { View } from "./view.js";

/** What a colour bar shows. Panels that share colours share this object. */
export interface Colours {
  readonly label: string;
  readonly range: Range;
  readonly colourMap: string;
  /** Whether the fields pass each end of the range. */
  readonly isClipped: readonly [boolean, boolean];
}

export interface PanelContent {
  readonly title: string;
  readonly field: CellField;
  readonly velocity?: CellField;
  readonly namedMesh?: Mesh;
  readonly colours: Colours;
}

/** What a view comes to, once its frames are read and its open choices are made. */
export interface Content {
  readonly source: Source;
  readonly fieldId: string;
  readonly choices: readonly { readonly id: string; readonly label: string }[];
  /** "", "stages", or the index of the other run. */
  readonly compare: string;
  readonly panels: readonly PanelContent[];
}

export function stageName(stage: number, count: number): string {
  return stage === 0 ? "Predictor" : count > 2 ? `Corrector ${stage}` : "Corrector";
}

export function momentOf({ isAdaptive }: Run, time: number): string {
  return isAdaptive ? `mesh ${time}` : `t = ${brief(time, 6)}`;
}

export function frameIndex(run: Run, { frame = Infinity }: View): number {
  if (typeof frame === "object") return nearestFrame(run, frame.time);
  // A frame's number counts the frames of the run, of which an export may hold fewer.
  const time = run.unthinnedTimes?.[frame];
  return time === undefined ? Math.min(frame, run.times.length - 1) : nearestFrame(run, time);
}

export function nearestFrame({ times }: Run, time: number): number {
  return times.reduce((best, t, i) => (Math.abs(t - time) <= Math.abs(times[best] - time) ? i : best), 0);
}

async function sourceOf(run: Run, index: number, stage: number = Infinity): Promise<Source> {
  const frame = await run.frame(index);
  return { run, frame, stage: Math.min(stage, frame.stages.length - 1) };
}

async function namedMeshOf({ run, frame: { placement } }: Source): Promise<Mesh> {
  const mesh = await run.namedMesh();
  if (!placement) return mesh;
  const { vertices, midpoints } = mesh;
  return { ...mesh, vertices: placeAll(placement, vertices), midpoints: midpoints && placeAll(placement, midpoints) };
}

export async function contentOf(run: Run, runs: readonly Run[], view: View): Promise<Content> {
  const source = await sourceOf(run, frameIndex(run, view), view.stage);
  const { frame } = source;
  const count = frame.stages.length;
  const choices = fieldChoices(run, frame);
  const { id, label } = choices.find((choice) => choice.id === view.field) ?? choices[0];
  const at = (one: Source): string => (one.frame.time === 0 ? "" : `, ${momentOf(one.run, one.frame.time)}`);

  const other = runs.find(
    (candidate, i) => String(i) === view.compare && candidate !== run && candidate.times.length > 0,
  );
  const second = other && (await sourceOf(other, nearestFrame(other, frame.time), view.stage));
  let shown: [Source, string][] = [[source, count > 1 ? stageName(source.stage, count) : run.name]];
  let compare = "";
  if (second && fieldChoices(second.run, second.frame).some((choice) => choice.id === id)) {
    shown = [source, second].map((one) => [one, one.run.name]);
    compare = view.compare ?? "";
  } else if (view.compare === "stages" && count > 1) {
    shown = [0, Math.max(1, source.stage)].map((stage) => [{ ...source, stage }, stageName(stage, count)]);
    compare = "stages";
  }

  const withBoundaries = view.overlays?.includes("boundaries");
  const namedMeshes = await Promise.all(withBoundaries ? shown.map(([one]) => namedMeshOf(one)) : []);
  const fields = shown.map(([one]) => fieldOf(id, one));
  const colours = coloursOf(label, fields, view);
  const panels = shown.map(([one, name], i): PanelContent => ({
    title: name + at(one),
    field: fields[i],
    velocity: velocityOf(one),
    namedMesh: namedMeshes[i],
    colours,
  }));
  if (shown.length === 2) {
    const field = difference(fields[1], fields[0]);
    const own = view.oneRange ? colours : coloursOf("Difference", [field], {});
    panels.push({ title: `${shown[1][1]} − ${shown[0][1]}`, field, namedMesh: namedMeshes[1], colours: own });
  }
  return { source, fieldId: id, choices, compare, panels };
}

function coloursOf(label: string, fields: readonly CellField[], { map, min, max }: View): Colours {
  const { signed } = fields[0];
  const chosen =
    COLOUR_MAPS.find(({ name }) => name === map) ?? COLOUR_MAPS.find(({ diverging }) => diverging === signed);
  const { name: colourMap, diverging } = chosen ?? COLOUR_MAPS[0];
  const ends = fields.flatMap(({ range, bulk }) => bulk ?? range);
  const reach = Math.max(...ends.map(Math.abs));
  // A diverging map is read by its middle, which must therefore be zero.
  const [least, greatest] = signed && diverging ? [-reach, reach] : [Math.min(...ends), Math.max(...ends)];
  const range: Range = (min ?? least) < (max ?? greatest) ? [min ?? least, max ?? greatest] : [least, greatest];
  const passes = (end: 0 | 1, sign: number): boolean =>
    fields.some((field) => sign * (field.range[end] - range[end]) > 0);
  return { label, colourMap, range, isClipped: [passes(0, -1), passes(1, 1)] };
}
