import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { setting, workspace } from "../cli/defcor.js";
import { expectWithin } from "../support.js";

/** A circle of 80 mm, away from the origin. */
const ROD = Array.from({ length: 48 }, (_, k) => (k * Math.PI) / 24)
  .map((t) => `${100 + 40 * Math.cos(t)} ${40 * Math.sin(t)}\n`)
  .join("");

test("a circle in millimetres has Fornberg's drag at any angle, and the saved files go on from there", () => {
  const { defcor, read, write, path } = workspace({ "rod.dat": ROD });
  const words = ["polar", "rod.dat", "--reynolds", "20", "--steady", "--jobs", "1", "--threads", "1"];
  const cheap = setting("scheme.degree=2", "stream.distance=200");
  const first = defcor(...words, ...cheap, "--angles", "-30");
  expect(first.stdout).toMatch(/Re +angle +regime +drag +lift .*\n +20 +-30 +steady +2\.0/);
  expect(read("studies/rod/body.dat")).toBe(ROD);
  expect(read("studies/rod/report.html")).toContain("Lift against drag");

  write("studies/rod/case.toml", `# Mine.\n${read("studies/rod/case.toml")}`);
  const longer = defcor(...words, ...cheap, "--angles", "-30,0", "--json");
  expect(longer.stderr).toMatch(/2 members, 1 to run/);
  expect(read("studies/rod/case.1.toml")).toMatch(/^# Mine/);
  expect(existsSync(path("studies/rod/polar.1.toml"))).toBe(false);
  // Fornberg (1980), "A numerical study of steady viscous flow past a circular cylinder".
  const forces = JSON.parse(longer.stdout).runs.map(({ summary }) => summary.forces.body);
  expectWithin(
    forces.map(({ drag }) => drag.final),
    [2.0001, 2.0001],
    0.01,
  );
  for (const { lift } of forces) expect(Math.abs(lift.final)).toBeLessThan(0.01);

  // A circle has no moment about its centre, which lies a quarter of the chord behind the quarter chord.
  for (const { moment, y } of forces) expect(Math.abs(moment.final + 0.5 * y.final)).toBeLessThan(2e-3);

  const again = defcor("study", "studies/rod/polar.toml", "--out", "studies/rod");
  expect(again.stderr).toMatch(/2 members, 0 to run/);
  expect(again.stdout).toMatch(/regime +forces\.body\.drag\.mean/);
});

test.each([
  [["sqare", "--reynolds", "10"], /Did you mean "square"/],
  [["circle"], /--reynolds/],
  [["circle", "--reynolds", "10", "--set", "scheme.degre=2"], /degre.*Nothing was run/],
])("bad input leaves nothing behind: %j", (words, message) => {
  const { defcor, path } = workspace();
  expect(defcor("polar", ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(path("studies"))).toBe(false);
});
