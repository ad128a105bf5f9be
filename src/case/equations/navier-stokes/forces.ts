import { forceGoal, torqueGoal } from "../../../adapt/goals.js";
import {
  checkForce,
  type Force,
  type ForceMethod,
  forceOn,
  pressureForce,
  torqueOn,
} from "../../../analysis/forces.js";
import { isFlow } from "../../../equations/navier-stokes/flow.js";
import type { FiniteElementProblem } from "../../../equations/problem.js";
import type { Vector2 } from "../../../fem/functions.js";
import type { Key } from "../../document/key.js";
import { finite, positive } from "../../document/ranges.js";
import type { Pair } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import { requirePlane } from "../../mesh/axisymmetry.js";
import { FORCE_COLUMNS } from "../../results/columns.js";
import { combine, findStep, type Monitor, peaks } from "../../results/monitor.js";
import type { ForceResult } from "../../results/summary.js";
import type { Context } from "../equation.js";
import { noteDragDirection } from "./advice.js";
import { forceAtRest } from "./motion/monitors.js";
import type { FlowSpec } from "./schema.js";

interface Wall {
  readonly flow: FiniteElementProblem;
  readonly boundary: string;
}

/** An entry of [forces]. */
interface Body extends Wall {
  readonly name: string;
  readonly method: ForceMethod;
  readonly speed: number;
  readonly length: number;
  readonly pressure: number;
  readonly direction: Vector2;
  readonly about?: Vector2;
}

const PARTS = ["pressureDrag", "pressureLift", "frictionDrag", "frictionLift"];

export function forceMonitor(spec: FlowSpec["forces"], wallOf: (name: string) => Wall, context: Context): Monitor {
  const { scope, statisticsFrom } = context;
  const bodies = Object.entries(spec).map(([name, entry]) => readBody(name, entry, wallOf, scope));
  for (const { flow, name, direction } of bodies)
    if (isFlow(flow)) noteDragDirection(flow, ["forces", name], direction, context);
  const monitor = combine(bodies.map((body) => bodyMonitor(body, statisticsFrom)));
  return { ...monitor, results: (history) => ({ forces: {}, ...monitor.results(history) }) };
}

function readBody(name: string, entry: FlowSpec["forces"][string], wallOf: (name: string) => Wall, scope: Scope): Body {
  const { document } = scope;
  const key = ["forces", name];
  const { method = "residual" } = entry;
  const { flow, boundary } = document.blame(key, () => wallOf(name));
  document.blame(key, () => checkForce(flow, boundary, method));
  const [speed, length] = (["reference_speed", "reference_length"] as const).map((scale) => {
    const given = entry[scale];
    if (!given) throw document.error([...key, scale], "missing. Give a finite number or an expression.");
    return scope.number(given, positive);
  });
  const vector = (pair?: Pair): Vector2 | undefined => pair && [scope.number(pair[0]), scope.number(pair[1])];
  const direction = vector(entry.direction) ?? [1, 0];
  if (direction.every((part) => part === 0))
    throw document.error([...key, "direction"], "it has no length. Give the direction of the drag, as in [1, 0].");
  if (direction[1] !== 0)
    requirePlane(scope, [...key, "direction"], "a body of revolution feels a force along x only.");
  if (entry.moment_about) requirePlane(scope, [...key, "moment_about"], "a body of revolution feels no moment.");
  if (entry.reference_pressure && !isFlow(flow))
    throw document.error([...key, "reference_pressure"], "only a flow has a pressure coefficient. Remove this.");
  const pressure = scope.optionalNumber(entry.reference_pressure, finite) ?? 0;
  return { name, flow, boundary, method, speed, length, pressure, direction, about: vector(entry.moment_about) };
}

function bodyMonitor(body: Body, statisticsFrom: number): Monitor {
  const { name, flow, boundary, method, speed, length, direction, about } = body;
  const [dx, dy] = direction;
  // A force's products with these are the coefficients of drag and lift.
  const area = flow.mesh.isAxisymmetric ? (Math.PI * length * length) / 4 : length;
  const factor = 2 / (speed * speed * area * Math.hypot(dx, dy));
  const axes: Vector2[] = [
    [factor * dx, factor * dy],
    [-factor * dy, factor * dx],
  ];
  const coefficients = ({ x, y }: Force): number[] => axes.map(([ax, ay]) => ax * x + ay * y);
  // The lift is counter-clockwise from the drag, so nose up is clockwise in any stream.
  const noseUp = -2 / (speed * length) ** 2;
  const quantities = [...FORCE_COLUMNS, ...(isFlow(flow) ? PARTS : []), ...(about ? ["torque", "moment"] : [])];
  const column = (quantity: string): Key => ["forces", name, quantity];
  const goals = {
    drag: forceGoal(boundary, axes[0]),
    ...(!flow.mesh.isAxisymmetric && { lift: forceGoal(boundary, axes[1]) }),
    ...(about && { torque: torqueGoal(boundary, about), moment: torqueGoal(boundary, about, noseUp) }),
  };
  return {
    columns: quantities.map(column),
    timeScale: length / speed,
    goals: method === "residual" ? Object.entries(goals).map(([quantity, goal]) => [column(quantity), goal]) : [],
    surfaces: isFlow(flow) ? [{ ...body, flow }] : [],
    measure(state) {
      const step = findStep(state, flow);
      const force = forceAtRest(step, forceOn(step, boundary, { method }));
      const values = [...coefficients(force), force.x, force.y];
      if (isFlow(flow)) {
        const ofPressure = coefficients(forceAtRest(step, pressureForce(findStep(state, flow), boundary)));
        values.push(...ofPressure, values[0] - ofPressure[0], values[1] - ofPressure[1]);
      }
      if (!about) return values;
      const torque = torqueOn(step, boundary, about, { method });
      return [...values, torque, noseUp * torque];
    },
    results(history) {
      const measured = quantities
        .filter((quantity) => history.has(column(quantity)))
        .map((quantity) => [quantity, peaks(history.since(column(quantity), statisticsFrom))]);
      const result: ForceResult = {
        method,
        referenceSpeed: speed,
        referenceLength: length,
        ...Object.fromEntries(measured),
        period: undefined,
        strouhal: undefined,
      };
      return { forces: { [name]: result } };
    },
  };
}
