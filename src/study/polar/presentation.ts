import { formatKey, type Table } from "../../case/document/key.js";
import type { Curve, Plot } from "../../formats/results/svg-plot.js";
import { growthRateOf, regimeOf, type SettledForce, settledForce, UNSTABLE } from "../long-time.js";
import { notesOf } from "../notes.js";
import type { Presentation } from "../presentation.js";
import type { MemberResult } from "../results.js";
import { type Cell, cell, type StudyTable } from "../tables.js";
import type { Body } from "./body.js";
import { ANGLE, REYNOLDS } from "./case.js";

interface PolarPoint extends SettledForce {
  readonly reynolds: number;
  readonly angle: number;
  /** Or the status of a member that has not finished. */
  readonly regime: string;
  readonly growthRate?: number;
  readonly unknowns?: number;
  readonly seconds?: number;
}

type Quantity = Exclude<keyof PolarPoint, "regime">;

const reynoldsOf = (set: Table): number => Number(set[formatKey(REYNOLDS)]);
const angleOf = (set: Table): number => Number(set[formatKey(ANGLE)]);

/** Sorts the members that are likely to take longest to the front: those that may shed vortices. */
export function longestFirst(a: Table, b: Table): number {
  const incidence = (set: Table): number => Math.abs(Math.sin((angleOf(set) * Math.PI) / 180));
  return reynoldsOf(b) - reynoldsOf(a) || incidence(b) - incidence(a);
}

export function presentPolar({ name, notes }: Body, members: readonly MemberResult[]): Presentation {
  const points = members
    .map((member): PolarPoint => ({
      reynolds: reynoldsOf(member.set),
      angle: angleOf(member.set),
      regime: regimeOf(member) ?? member.status,
      ...settledForce(member, "body"),
      growthRate: growthRateOf(member),
      unknowns: member.summary?.unknowns,
      seconds: member.summary?.seconds,
    }))
    .sort((a, b) => a.reynolds - b.reynolds || a.angle - b.angle);
  return {
    tables: [polarTable(name, points)],
    plots: polarPlots(points),
    notes: [...notes, ...notesOf(members, ({ set }) => `Re ${reynoldsOf(set)} at ${angleOf(set)}°`)],
  };
}

function polarTable(name: string, points: readonly PolarPoint[]): StudyTable {
  const decimals =
    (quantity: Quantity, count: number) =>
    (point: PolarPoint): Cell =>
      cell(point[quantity], (value) => value.toFixed(count).replace(/^-(?=[0.]+$)/, ""));
  const columns: Readonly<Record<string, (point: PolarPoint) => Cell>> = {
    Re: ({ reynolds }) => cell(reynolds, String),
    angle: ({ angle }) => cell(angle, String),
    regime: ({ regime }) => regime,
    drag: decimals("drag", 4),
    lift: decimals("lift", 4),
    "L/D": decimals("liftToDrag", 3),
    "drag amplitude": decimals("dragAmplitude", 4),
    "lift amplitude": decimals("liftAmplitude", 4),
    Strouhal: decimals("strouhal", 4),
    "growth rate": decimals("growthRate", 4),
    unknowns: decimals("unknowns", 0),
    seconds: decimals("seconds", 1),
  };
  return {
    title: `Polar of ${name}`,
    header: Object.keys(columns),
    rows: points.map((point) => Object.values(columns).map((column) => column(point))),
  };
}

const AXES = {
  reynolds: "Reynolds number",
  angle: "angle of attack, degrees",
  drag: "drag",
  lift: "lift",
  liftToDrag: "L/D",
  strouhal: "Strouhal number",
  growthRate: "growth rate",
} as const;

/** Curves run along the angle, or along the Reynolds number if there is only one angle. */
function polarPlots(points: readonly PolarPoint[]): Plot[] {
  const isOneAngle = points.every(({ angle }) => angle === points[0].angle);
  const along = isOneAngle ? "reynolds" : "angle";
  const atAngle = ({ angle }: PolarPoint): string => `${angle}°`;
  const atReynolds = ({ reynolds }: PolarPoint): string => `Re ${reynolds}`;
  const curveName = isOneAngle ? atAngle : atReynolds;
  const pointName = isOneAngle ? atReynolds : atAngle;

  const curves = (x: Quantity, y: Quantity): Curve[] =>
    [...new Set(points.map(curveName))].flatMap((name) => {
      const own = points.filter((point) => curveName(point) === name);
      const curve = (label: string, shown: readonly PolarPoint[]): Curve => ({
        label,
        points: shown.flatMap(({ [x]: a, [y]: b }) => (a === undefined || b === undefined ? [] : [[a, b] as const])),
      });
      // The growth rate is the steady flow's, whatever became of the run.
      if (y === "growthRate") return [curve(name, own)];
      const missing = own.filter(({ drag }) => drag === undefined).map((one) => `${pointName(one)} ${one.regime}`);
      const unstable = own.filter(({ regime }) => regime === UNSTABLE);
      const others = own.filter(({ regime }) => regime !== UNSTABLE);
      const label = missing.length > 0 ? `${name} (not drawn: ${missing.join(", ")})` : name;
      return [
        ...(others.length > 0 ? [curve(label, others)] : []),
        ...(unstable.length > 0 ? [curve(`${name}, ${UNSTABLE} flow`, unstable)] : []),
      ];
    });
  const plot = (title: string, x: keyof typeof AXES, y: keyof typeof AXES): Plot => ({
    title,
    x: { label: AXES[x], isLog: x === "reynolds" },
    y: { label: AXES[y] },
    curves: curves(x, y),
  });
  return [
    plot("Mean lift", along, "lift"),
    plot("Mean drag", along, "drag"),
    plot("Lift against drag", "drag", "lift"),
    plot("Lift over drag", along, "liftToDrag"),
    plot("Strouhal number", along, "strouhal"),
    plot("Growth rate of the steady flow", along, "growthRate"),
  ].filter((one) => one.curves.some((curve) => curve.points.length > 0));
}
