// Manufactured problems for the deconvolution models, whose filtered velocity is known.
import { errorNorms, type ExactFlow, type Norms } from "../analysis/norms.js";
import type { Step } from "../correction/algebra/step.js";
import { solve } from "../correction/steady/steady.js";
import { march } from "../correction/time/march.js";
import { periodic, velocity } from "../equations/navier-stokes/boundary.js";
import { type Flow, navierStokes } from "../equations/navier-stokes/flow.js";
import { type DeconvolutionOptions, deconvolutions } from "../equations/navier-stokes/models/deconvolution.js";
import { adc, adm } from "../equations/navier-stokes/schemes/adm.js";
import type { VectorFunction } from "../fem/functions.js";
import { combine } from "../linalg/vector.js";
import { rectangle } from "../mesh/rectangle.js";

const { sin, cos, exp, PI } = Math;
const AT_REST: ExactFlow = { velocity: () => [0, 0], gradient: () => [0, 0, 0, 0] };

/** A step with each stage's velocity filtered. */
function filteredBy(options: DeconvolutionOptions): (step: Step<Flow>) => Step<Flow> {
  const modelOf = deconvolutions(options, 0);
  return (step) => {
    const model = modelOf(step.problem, step.dt);
    return {
      ...step,
      stages: step.stages.map((stage) => ({ ...stage, values: model.filtered(stage.values, step.time) })),
    };
  };
}

/**
 * The steady flow u = (1 + sin 2y, 1 + sin 3x). The L² distance of the filtered velocity of ADM0, ADC and ADM1 from the
 * exact one, and from that of the closure which drops no term. The latter is free of the mesh's error.
 */
export function shearErrors(
  N: number,
  nu: number,
  delta: number,
  filter: DeconvolutionOptions["filter"],
): { exact: number[]; closure: number[] } {
  const [a, c] = [1 / (1 + 4 * delta ** 2), 1 / (1 + 9 * delta ** 2)];
  const [u, once, twice] = [0, 1, 2].map((m): VectorFunction => (x, y) => [
    1 + a ** m * sin(2 * y),
    1 + c ** m * sin(3 * x),
  ]);
  const force: VectorFunction = (x, y) => [
    2 * (1 + sin(3 * x)) * cos(2 * y) + 4 * nu * sin(2 * y),
    3 * (1 + sin(2 * y)) * cos(3 * x) + 9 * nu * sin(3 * x),
  ];
  const flow = navierStokes({ mesh: rectangle({ cells: [N, N] }), viscosity: nu, force, otherwise: velocity(u) });
  const options = { filter, filterWidth: delta, filtered: { atLevels: once, betweenLevels: [once, twice] } };
  const corrected = adc(options);
  const closure = { name: "closure", corrections: 0, low: corrected.high ?? corrected.low };
  const steps = [corrected, adm({ ...options, order: 1 }), closure].map((scheme) =>
    solve(flow, scheme, { tolerance: 1e-12 }),
  );
  const [w0, w1, w2, star] = steps.map(filteredBy(options)).flatMap(({ stages }) => stages);
  const norms = (from: Float64Array, exact: ExactFlow): number[] => {
    const stages = [w0, w1, w2].map((w) => ({ ...w, values: combine(from.slice(), [1, -1], [w.values, from]) }));
    return errorNorms({ ...steps[0], stages }, exact).map(({ l2 }) => l2);
  };
  return {
    exact: norms(new Float64Array(flow.size), { ...AT_REST, velocity: once }),
    closure: norms(star.values, AT_REST),
  };
}

export interface WaveOptions {
  readonly N: number;
  readonly delta: number;
  readonly steps: number;
  readonly filter: DeconvolutionOptions["filter"];
  readonly isPeriodic?: boolean;
  readonly degree?: number;
}

/** The paper's travelling wave. The errors over space and time of the filtered velocity of ADM0 and ADC. */
export function waveErrors({ N, delta, steps, filter, isPeriodic, degree }: WaveOptions): Norms[] {
  const [nu, lambda] = [1e-3, 8 * PI ** 2];
  const wave = (m: number): ExactFlow => ({
    velocity(x, y, t) {
      const [X, Y, size] = [2 * PI * (x - t), 2 * PI * (y - t), exp(-lambda * nu * t) / (4 * m)];
      return [3 / 4 + size * cos(X) * sin(Y), 3 / 4 - size * sin(X) * cos(Y)];
    },
    gradient(x, y, t) {
      const [X, Y, size] = [2 * PI * (x - t), 2 * PI * (y - t), (2 * PI * exp(-lambda * nu * t)) / (4 * m)];
      return [-size * sin(X) * sin(Y), size * cos(X) * cos(Y), -size * cos(X) * cos(Y), size * sin(X) * sin(Y)];
    },
  });
  const [u, filtered] = [wave(1), wave(1 + lambda * delta ** 2)];
  // The wave moves at speed 1 and the stream at ¾, and the force makes up the difference.
  const force: VectorFunction = (x, y, t) => {
    const f = (PI / 8) * exp(-lambda * nu * t) * cos(2 * PI * (x + y - 2 * t));
    return [-f, f];
  };
  const sides = isPeriodic
    ? { boundary: { left: periodic("right"), bottom: periodic("top") } }
    : { otherwise: velocity(u.velocity) };
  const flow = navierStokes({
    mesh: rectangle({ cells: [N, N] }),
    viscosity: nu,
    degree,
    force,
    initial: u.velocity,
    ...sides,
  });
  const mean: VectorFunction = (x, y, t) => {
    const [before, after] = [-0.5, 0.5].map((half) => filtered.velocity(x, y, t + half / steps));
    return [(before[0] + after[0]) / 2, (before[1] + after[1]) / 2];
  };
  const options = { filter, filterWidth: delta, filtered: { atLevels: filtered.velocity, betweenLevels: [mean] } };
  const filterStep = filteredBy(options);
  const errors = Array.from(march(flow, adc(options), { end: 1, steps }), (step) =>
    errorNorms(filterStep(step), filtered),
  );
  const total = (stage: number, norm: keyof Norms): number =>
    Math.hypot(...errors.map((step) => step[stage][norm])) / Math.sqrt(steps);
  return [0, 1].map((stage) => ({ l2: total(stage, "l2"), h1: total(stage, "h1") }));
}
