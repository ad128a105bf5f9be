import { bodiesIn } from "../../../../adapt/bodies.js";
import type { ExactFlow } from "../../../../analysis/norms.js";
import { isTwoSided } from "../../../../analysis/wall-loads.js";
import { velocity } from "../../../../equations/navier-stokes/boundary.js";
import type { FlowOptions } from "../../../../equations/navier-stokes/flow.js";
import {
  ANGLE,
  isSpring,
  type Motion,
  type Path,
  prescribedAt,
  type Spring,
} from "../../../../equations/navier-stokes/motion/kinematics.js";
import { differentiate } from "../../../../expression/differentiate.js";
import { Program } from "../../../../expression/program.js";
import type { Vector2 } from "../../../../fem/functions.js";
import { DEGREE } from "../../../../mesh/geometry/curve.js";
import type { Mesh } from "../../../../mesh/mesh.js";
import { place, turnBack } from "../../../../mesh/placement.js";
import { finite, nonNegative } from "../../../document/ranges.js";
import { Formula } from "../../../document/schema.js";
import { NOT_FINITE_ADVICE, type Scope } from "../../../document/scope.js";
import { FAR_FIELD, OUTLET, type Stream, streamCircle } from "../stream.js";
import { COORDINATES, type MotionSpec } from "./schema.js";

/** The holes of the mesh, and its named lines with fluid on both sides. */
function bodyEdges(mesh: Mesh): number[] {
  const sheets = mesh.boundaries.flatMap(({ members }) => [...members].filter((edge) => isTwoSided(mesh, edge)));
  return [...bodiesIn(mesh).flatMap(({ edges }) => edges), ...sheets];
}

export function readMotion(spec: MotionSpec, scope: Scope): Motion {
  const coordinates = COORDINATES.map((name, axis) => {
    const given = spec[name];
    const unit = axis === ANGLE ? DEGREE : 1;
    return given && (given instanceof Formula ? readPath(given, unit, scope) : readSpring(given, unit, scope));
  });
  if (!coordinates.some(Boolean))
    throw scope.document.error(["motion"], 'nothing moves. Give x, y or angle, as in y = "0.2*sin(t)".');
  const [x, y] = spec.about?.map((part) => scope.number(part)) ?? [0, 0];
  return { about: [x, y], coordinates, edgesIn: bodyEdges };
}

function readPath(formula: Formula, unit: number, scope: Scope): Path {
  const position = scope.expression(formula, ["t"]);
  const rate = differentiate(position, "t");
  const program = new Program([position, rate, differentiate(rate, "t")], ["t"]);
  return (time) => {
    program.inputs[0] = time;
    program.run();
    const [q, r, a] = program.outputs;
    // Only the mesh's sizes use the acceleration.
    if (Number.isFinite(q + r)) return [unit * q, unit * r, Number.isFinite(a) ? unit * a : 0];
    throw scope.document.error(formula.key, `it or its rate is not finite at t = ${time}. ${NOT_FINITE_ADVICE}`);
  };
}

function readSpring(spec: Exclude<MotionSpec["x"], Formula | undefined>, unit: number, scope: Scope): Spring {
  const program = new Program([scope.expression(spec.force ?? new Formula(0), ["t"])], ["t"]);
  return {
    mass: scope.number(spec.mass, nonNegative),
    stiffness: scope.optionalNumber(spec.stiffness, nonNegative) ?? 0,
    damping: scope.optionalNumber(spec.damping, nonNegative) ?? 0,
    initial: unit * (scope.optionalNumber(spec.initial, finite) ?? 0),
    initialRate: unit * (scope.optionalNumber(spec.initial_rate, finite) ?? 0),
    force(time) {
      program.inputs[0] = time;
      if (program.run()) return program.outputs[0];
      throw scope.document.error(spec.force?.key ?? [], `it is not finite at t = ${time}. ${NOT_FINITE_ADVICE}`);
    },
  };
}

export const hasSprings = ({ coordinates }: Motion): boolean => coordinates.some(isSpring);

/**
 * An outlet must lie downstream. In still fluid, or around bodies that turn, no side does, and so all hold the stream's
 * velocity. The search for error bars then changes that by as much as a force `farForce` would induce there.
 */
export function closedStream(
  options: FlowOptions,
  motion: Motion,
  stream: Stream,
  farForce: Vector2 = [0, 0],
): FlowOptions {
  const { speed, direction } = stream;
  if (speed > 0 && !motion.coordinates[ANGLE]) return options;
  const spread = 2 * Math.PI * speed * streamCircle(options.mesh).radius || Infinity;
  const [u, v] = direction.map((part, i) => speed * part + farForce[i] / spread);
  const far = velocity(() => [u, v]);
  return { ...options, boundary: { [FAR_FIELD]: far, [OUTLET]: far, ...options.boundary } };
}

/** An exact solution in the frame at rest, as the mesh sees it. */
export function exactInFrame({ velocity: u, gradient, pressure }: ExactFlow, motion: Motion): ExactFlow {
  let latest = { time: 0, state: prescribedAt(motion, 0) };
  const at = (time: number): typeof latest.state =>
    (latest = latest.time === time ? latest : { time, state: prescribedAt(motion, time) }).state;
  return {
    velocity: (x, y, t) => turnBack(at(t), u(...place(at(t), [x, y]), t)),
    pressure: pressure && ((x, y, t) => pressure(...place(at(t), [x, y]), t)),
    gradient(x, y, t) {
      const state = at(t);
      const [ux, uy, vx, vy] = gradient(...place(state, [x, y]), t);
      const rows = [turnBack(state, [ux, uy]), turnBack(state, [vx, vy])];
      const [first, second] = [0, 1].map((j) => turnBack(state, [rows[0][j], rows[1][j]]));
      return [first[0], second[0], first[1], second[1]];
    },
  };
}
