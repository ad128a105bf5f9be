import { describe, expect, it } from "vitest";
import { findRegime } from "../../src/analysis/long-time/regime.js";
import { scaleOf } from "../../src/analysis/long-time/signal.js";
import { spectrumOf } from "../../src/analysis/long-time/spectrum.js";
import { TimeAverage } from "../../src/analysis/long-time/time-average.js";

const { sin, cos, exp, sqrt, abs, PI, SQRT2 } = Math;
const wave = (cycles) => sin(2 * PI * cycles);

function generator(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The components of one force, at uneven steps of about 0.03. */
function sampled(end, ...components) {
  const times = [];
  for (let t = 0.03; t < end; t += 0.03 * (1 + 0.4 * sin(0.37 * t))) times.push(t);
  const series = components.map((f, i) => ({ name: ["drag", "lift", "other"][i], times, values: times.map(f) }));
  return series.map((one) => ({ ...one, scale: scaleOf(series) }));
}

describe("a limit cycle", () => {
  it("is recognised early, with errors that cover its limit, at any rate, size and period", () => {
    for (let seed = 1; seed <= 20; seed++) {
      const random = generator(seed);
      const rate = 0.1 + 0.7 * random();
      const size = 10 ** (12 * random() - 6);
      const f = 0.6 + 0.6 * random();
      // The Stuart–Landau equation. The frequency and the mean drag follow the square of the amplitude.
      const square = (t) => 1 / (1 + 400 * exp(-2 * rate * t));
      const phase = (t) => f * (t + (0.1 / rate) * Math.log(1 / square(t)));
      const drag = (t) => size * (1.1 + square(t) * (0.2 + 0.01 * wave(2 * phase(t))));
      const lift = (t) => size * 0.3 * sqrt(square(t)) * wave(phase(t));
      let end = 2;
      let signals;
      let found;
      do found = findRegime((signals = sampled((end *= 1.04), drag, lift)));
      while (found.regime === "transient" && end < 200);
      expect(found.regime).toBe("periodic");
      // By then the square of the amplitude is within 0.05% of its limit.
      expect(end).toBeLessThan(Math.log(400 / 5e-4) / (2 * rate) + 5 / f);
      const [d, l] = signals.map(found.measure);
      expect(abs(d.mean / size - 1.3)).toBeLessThan(Math.min(1.5e-3, d.error.mean / size));
      expect(abs(d.amplitude / size - 0.01)).toBeLessThan(5e-5);
      expect(abs(l.amplitude / size - 0.3)).toBeLessThan(l.error.amplitude / size);
      expect(abs(l.rms / size - 0.3 / SQRT2)).toBeLessThan(l.error.rms / size);
      expect(abs(found.period - 1 / f)).toBeLessThan(found.periodError);
    }
  });

  it("is not waited out if it is faint and creeps up, and its error covers the rest", () => {
    const lift = (rate) => (t) => 1 + 1e-3 * (1 - 0.2 * exp(-rate * t)) * wave(t);
    const signals = sampled(70, () => 0.4, lift(0.03));
    const { rms, error } = findRegime(signals).measure(signals[1]);
    expect(abs(rms - 1e-3 / SQRT2)).toBeLessThan(error.rms);
    const growing = (t) => 1 + 1e-4 * exp(0.002 * t) * wave(t);
    expect(findRegime(sampled(70, () => 0.4, growing)).regime).toBe("transient");
  });

  it("is found under a little scatter, which its errors cover", () => {
    const wander = (t) => 5e-4 * (wave(t / 4.3) + wave(t / 6.9));
    const signals = sampled(
      20,
      (t) => 1 + wander(t) + exp(-t),
      (t) => (1 + 2 * wander(t)) * wave(t + wander(t)),
    );
    const found = findRegime(signals);
    expect(found).toMatchObject({ regime: "periodic", period: expect.closeTo(1, 3) });
    const { mean, error } = found.measure(signals[0]);
    expect(abs(mean - 1)).toBeLessThan(error.mean);
  });

  it("has the whole period after a doubling, and the highest peak at the shedding frequency", () => {
    const signals = sampled(
      30,
      () => 1,
      (t) => wave(t) + 0.1 * wave(t / 2 + 0.1),
    );
    const found = findRegime(signals);
    expect(found.period).toBeCloseTo(2, 5);
    expect(spectrumOf(signals[1], found).peaks).toEqual([
      { frequency: expect.closeTo(1, 5), amplitude: expect.closeTo(1, 5) },
      { frequency: expect.closeTo(0.5, 5), amplitude: expect.closeTo(0.1, 5) },
    ]);
  });

  it("has the common period of two bodies", () => {
    const signals = sampled(
      30,
      () => 1,
      wave,
      (t) => 0.3 * wave((2 * t) / 3),
    );
    const found = findRegime(signals);
    expect(found.period).toBeCloseTo(3, 5);
    expect(spectrumOf(signals[2], found).peaks[0].frequency).toBeCloseTo(2 / 3, 5);
  });

  it("is not hidden by a lift that is only noise", () => {
    const random = generator(1);
    expect(findRegime(sampled(9, wave, () => 1e-9 * random())).period).toBeCloseTo(1, 6);
  });
});

it.each([
  ["a drag that drifts under a settled lift", (t) => 1 + 2e-4 * t, wave, /mean of drag/],
  ["a drag whose amplitude lags", (t) => 1 + 0.01 * (1 + exp(-t / 30)) * wave(2 * t), wave, /amplitude of drag/],
  ["a slow decay", () => 1, (t) => 1e-3 * exp(-0.001 * t) * wave(t), /amplitude of lift/],
  ["a slow growth", () => 1, (t) => exp(0.001 * t) * wave(t), /amplitude of lift/],
  ["an instability far below the tolerances", () => 1, (t) => 1e-15 * exp(0.3 * t) * wave(t), /growing/],
  ["a slow creep", (t) => 1 + 1e-5 * t, () => 0, /drag is still changing/],
  ["a cycle that breaks off", () => 1, (t) => (t < 59.2 ? wave(t) : 0.9), /leaves its cycle/],
  ["an oscillation from step to step", () => 1, (_, i) => (-1) ** i, /too fast/],
])("%s is transient", (_, drag, lift, reason) => {
  expect(findRegime(sampled(60, drag, lift))).toEqual({ regime: "transient", reason: expect.stringMatching(reason) });
});

it("never takes a decay, a trend or a slow beat for a cycle, whenever it is asked", () => {
  for (let end = 12; end < 120; end *= 1.1) {
    expect(
      findRegime(
        sampled(
          end,
          () => 1,
          (t) => 0.01 * exp(-0.01 * t) * wave(t),
        ),
      ).regime,
    ).toBe("transient");
    expect(findRegime(sampled(end, (t) => 1 + 1e-3 * t, wave)).regime).toBe("transient");
    expect(
      findRegime(
        sampled(
          end,
          () => 1,
          (t) => wave(t) + 0.1 * wave(1.0437 * t),
        ),
      ).regime,
    ).not.toBe("periodic");
  }
});

it("finds a steady state behind a damped oscillation, and bounds what is left", () => {
  const signals = sampled(
    40,
    (t) => 2 + exp(-0.3 * t),
    (t) => exp(-0.3 * t) * wave(t),
  );
  const found = findRegime(signals);
  expect(found.regime).toBe("steady");
  const { mean, error } = found.measure(signals[0]);
  expect(abs(mean - 2)).toBeLessThan(error.mean);
  expect(error.mean).toBeLessThan(2e-4);
});

describe("an irregular signal", () => {
  it("of two frequencies has their rms value and their peaks", () => {
    const signals = sampled(
      200,
      (t) => 1 + exp(-t),
      (t) => wave(t) + 0.5 * wave(0.618034 * t),
    );
    const found = findRegime(signals);
    expect(found.regime).toBe("irregular");
    expect(found.measure(signals[1]).rms).toBeCloseTo(sqrt(1.25 / 2), 2);
    expect(spectrumOf(signals[1], found).peaks).toEqual([
      { frequency: expect.closeTo(1, 3), amplitude: expect.closeTo(1, 2) },
      { frequency: expect.closeTo(0.618, 3), amplitude: expect.closeTo(0.5, 2) },
    ]);
  });

  it("has a standard error that allows for its correlation in time, and is transient with a trend", () => {
    const scores = [];
    const withTrend = [];
    for (let seed = 1; seed <= 30; seed++) {
      // An Ornstein–Uhlenbeck process about 0, which forgets in about 30 steps.
      const random = generator(seed);
      let x = 0;
      const drift = () => (x += -x / 30 + 0.05 * (random() - 0.5));
      const signals = sampled(150, (t) => 1 + drift() + 3 * exp(-t), wave);
      const found = findRegime(signals);
      if (found.regime === "irregular") {
        const { mean, error } = found.measure(signals[0]);
        scores.push((mean - 1) / error.mean);
      }
      if (seed <= 3) withTrend.push(findRegime(sampled(150, (t) => 1 + drift() + 0.004 * t, wave)).regime);
    }
    expect(withTrend).toEqual(["transient", "transient", "transient"]);
    expect(scores.length).toBeGreaterThan(27);
    const spread = Math.hypot(...scores) / sqrt(scores.length);
    expect(spread).toBeGreaterThan(0.6);
    expect(spread).toBeLessThan(1.4);
  });
});

it("averages a vector over whole periods in bounded memory", () => {
  const average = new TimeAverage();
  const dt = 0.0137;
  for (let time = dt; time < 200.4; time += dt) {
    const mark = Math.floor(time) > Math.floor(time - dt) ? Math.floor(time) : undefined;
    average.add({ time, values: Float64Array.of(2 + cos(2 * PI * time) + 50 * exp(-time)) }, mark);
  }
  expect(average.save().integrals.length).toBeLessThan(12);
  for (const start of [20, 150, 197.5, 199]) {
    const { from, to, values } = average.since(start, 1);
    expect(from).toBeGreaterThanOrEqual(start);
    expect(to - from).toBeGreaterThan((200 - start) / 4);
    expect(values[0]).toBeCloseTo(2, 5);
  }
});
