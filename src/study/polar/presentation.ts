import { formatKey, type Key, type Table } from "../../case/document/key.js";
import type { Curve, Plot } from "../../formats/results/svg-plot.js";
import { columnBar } from "../bars.js";
import { memberQuantities } from "../columns.js";
import { regimeOf, UNSTABLE } from "../long-time.js";
import { notesOf } from "../notes.js";
import { memberPoint } from "../plots.js";
import type { Presentation } from "../presentation.js";
import type { MemberResult } from "../results.js";
import { cell, type Column, metColumn, type StudyTable, tableOf, withErrors } from "../tables.js";
import type { Body } from "./body.js";
import { ANGLE, REYNOLDS } from "./case.js";

interface PolarPoint {
  readonly member: MemberResult;
  readonly reynolds: number;
  readonly angle: number;
  /** Or the status of a member that has not finished. */
  readonly regime: string;
  /** By their names in a study, with the Reynolds number and the angle. */
  readonly values: ReadonlyMap<string, number>;
}

/** The names of a polar's quantities in a study. */
const RE = formatKey(REYNOLDS);
const ALPHA = formatKey(ANGLE);
const DRAG = "forces.body.drag.mean";
const LIFT = "forces.body.lift.mean";
const LIFT_TO_DRAG = "forces.body.liftToDrag";
const MOMENT = "forces.body.moment.mean";
const STROUHAL = "forces.body.strouhal";
const GROWTH_RATE = "analysis.stability.modes.0.growthRate";

const COLUMNS: readonly (readonly [name: string, quantity: string, decimals: number])[] = [
  ["drag", DRAG, 4],
  ["lift", LIFT, 4],
  ["L/D", LIFT_TO_DRAG, 3],
  ["moment", MOMENT, 4],
  ["drag amplitude", "forces.body.drag.amplitude", 4],
  ["lift amplitude", "forces.body.lift.amplitude", 4],
  ["Strouhal", STROUHAL, 4],
  ["growth rate", GROWTH_RATE, 4],
];

const reynoldsOf = (set: Table): number => Number(set[RE]);
const angleOf = (set: Table): number => Number(set[ALPHA]);

/** Sorts the members that are likely to take longest to the front: those that may shed vortices. */
export function longestFirst(a: Table, b: Table): number {
  const incidence = (set: Table): number => Math.abs(Math.sin((angleOf(set) * Math.PI) / 180));
  return reynoldsOf(b) - reynoldsOf(a) || incidence(b) - incidence(a);
}

/** The sorted points, and the quantities that they have beyond a polar's own. */
function pointsOf(members: readonly MemberResult[], columns: readonly Key[]): [PolarPoint[], string[]] {
  const points = members
    .map((member): PolarPoint => {
      const reynolds = reynoldsOf(member.set);
      const angle = angleOf(member.set);
      const values = memberQuantities(member, columns).set(RE, reynolds).set(ALPHA, angle);
      return { member, reynolds, angle, regime: regimeOf(member) ?? member.status, values };
    })
    .sort((a, b) => a.reynolds - b.reynolds || a.angle - b.angle);
  const asked = new Set(columns.map(formatKey));
  const further = points
    .flatMap(({ member, values }) =>
      [...values.keys()].filter((one) => asked.has(one) || columnBar(member.summary, one)),
    )
    .filter((one) => one !== "unknowns" && one !== "seconds" && !COLUMNS.some(([, quantity]) => quantity === one));
  return [points, [...new Set(further)]];
}

export function isPolar(members: readonly MemberResult[]): boolean {
  return members.every(({ set }) => Object.keys(set).length === 2 && Number.isFinite(reynoldsOf(set) + angleOf(set)));
}

export function polarPlotsOf(members: readonly MemberResult[], columns: readonly Key[]): Plot[] {
  return polarPlots(...pointsOf(members, columns));
}

export function presentPolar(
  { name, notes }: Body,
  members: readonly MemberResult[],
  columns: readonly Key[] = [],
): Presentation {
  const [points, others] = pointsOf(members, columns);
  return {
    tables: [polarTable(name, points, others)],
    plots: polarPlots(points, others),
    notes: [...notes, ...notesOf(members, ({ set }) => `Re ${reynoldsOf(set)} at ${angleOf(set)}°`)],
  };
}

function polarTable(body: string, points: readonly PolarPoint[], others: readonly string[]): StudyTable {
  const members = points.map(({ member }) => member);
  const toDecimals =
    (count: number) =>
    (value: number): string =>
      value.toFixed(count).replace(/^-(?=[0.]+$)/, "");
  const columnsOf = (name: string, quantity: string, format?: (value: number) => string): Column[] =>
    withErrors({ name, cells: points.map(({ values }) => cell(values.get(quantity), format)) }, quantity, members);
  return tableOf(`Polar of ${body}`, [
    ...columnsOf("Re", RE, String),
    ...columnsOf("angle", ALPHA, String),
    { name: "regime", cells: points.map(({ regime }) => regime) },
    ...metColumn(members),
    ...COLUMNS.flatMap(([name, quantity, decimals]) => columnsOf(name, quantity, toDecimals(decimals))),
    ...others.flatMap((quantity) => columnsOf(quantity, quantity)),
    { name: "unknowns", cells: members.map(({ summary }) => cell(summary?.unknowns, String)) },
    { name: "seconds", cells: members.map(({ summary }) => cell(summary?.seconds, toDecimals(1))) },
  ]);
}

const AXES: ReadonlyMap<string, string> = new Map([
  ...COLUMNS.map(([name, quantity]) => [quantity, name] as const),
  [RE, "Reynolds number"],
  [ALPHA, "angle of attack, degrees"],
  [STROUHAL, "Strouhal number"],
]);

/** Curves run along the angle, or along the Reynolds number if there is only one angle. */
function polarPlots(points: readonly PolarPoint[], further: readonly string[]): Plot[] {
  const isOneAngle = points.every(({ angle }) => angle === points[0].angle);
  const along = isOneAngle ? RE : ALPHA;
  const atAngle = ({ angle }: PolarPoint): string => `${angle}°`;
  const atReynolds = ({ reynolds }: PolarPoint): string => `Re ${reynolds}`;
  const curveName = isOneAngle ? atAngle : atReynolds;
  const pointName = isOneAngle ? atReynolds : atAngle;

  const curves = (x: string, y: string): Curve[] =>
    [...new Set(points.map(curveName))].flatMap((name) => {
      const own = points.filter((point) => curveName(point) === name);
      const curve = (label: string, shown: readonly PolarPoint[]): Curve => ({
        label,
        points: shown.flatMap((point) => {
          const { values, member } = point;
          const { summary, folder } = member;
          const a = values.get(x);
          const b = values.get(y);
          return a === undefined || b === undefined
            ? []
            : [memberPoint({ label: pointName(point), folder }, a, b, columnBar(summary, x), columnBar(summary, y))];
        }),
      });
      // The growth rate is the steady flow's, whatever became of the run.
      if (y === GROWTH_RATE) return [curve(name, own)];
      const missing = own.filter(({ values }) => !values.has(DRAG)).map((one) => `${pointName(one)} ${one.regime}`);
      const unstable = own.filter(({ regime }) => regime === UNSTABLE);
      const others = own.filter(({ regime }) => regime !== UNSTABLE);
      const label = missing.length > 0 ? `${name} (not drawn: ${missing.join(", ")})` : name;
      return [
        ...(others.length > 0 ? [curve(label, others)] : []),
        ...(unstable.length > 0 ? [curve(`${name}, ${UNSTABLE} flow`, unstable)] : []),
      ];
    });
  const plot = (title: string, x: string, y: string): Plot => ({
    title,
    x: { label: AXES.get(x) ?? "", isLog: x === RE },
    y: { label: AXES.get(y) ?? "" },
    curves: curves(x, y),
  });
  return [
    plot("Mean lift", along, LIFT),
    plot("Mean drag", along, DRAG),
    plot("Lift against drag", DRAG, LIFT),
    plot("Lift over drag", along, LIFT_TO_DRAG),
    plot("Mean moment", along, MOMENT),
    plot("Strouhal number", along, STROUHAL),
    plot("Growth rate of the steady flow", along, GROWTH_RATE),
    ...further.map((quantity) => plot(quantity, along, quantity)),
  ].filter((one) => one.curves.some((curve) => curve.points.length > 0));
}
