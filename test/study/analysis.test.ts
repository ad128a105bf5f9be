import { expect, test } from "vitest";
import { extrapolate } from "../../src/analysis/convergence.js";
import { csvOf, htmlOf, latexOf, markdownOf } from "../../src/study/markup.js";

const sampled = (sizes, f) => sizes.map((size) => ({ size, value: f(size) }));

test("Richardson extrapolation finds the limit and the order, at uneven ratios too", () => {
  const { value, order, gci, warning } = extrapolate(
    sampled([0.3, 0.2, 0.08], (h) => 2 + 3 * h ** 2.5),
    5,
  );
  expect([value, order, warning]).toEqual([expect.closeTo(2, 10), expect.closeTo(2.5, 9), undefined]);
  expect(gci).toBeCloseTo((1.25 * 3 * 0.08 ** 2.5) / (2 + 3 * 0.08 ** 2.5), 10);
});

test("it gives the worked example of Celik et al. (2008)", () => {
  const results = [
    [1.5 * 1.333, 5.863],
    [1.5, 5.972],
    [1, 6.063],
  ].map(([size, value]) => ({ size, value }));
  expect(extrapolate(results, 3)).toEqual({
    value: expect.closeTo(6.1685, 3),
    order: expect.closeTo(1.53, 1),
    gci: expect.closeTo(0.022, 3),
  });
});

test.each([
  [[1, 0.5], (h) => h, /three runs/],
  [[1, 0.5, 0.25], (h) => (h === 0.5 ? -h : h), /oscillate/],
  [[1, 0.5, 0.25], (h) => 1 / h, /do not shrink/],
  [[1, 0.5, 0.25], (h) => 1 + h ** 9, /not plausible/],
  [[1, 0.5, 0.25, 0.125], (h) => h + 9 * h ** 4, /not settled/],
  [[1, 0.5, 0.25], (h) => (h === 1 ? 1 : 2), /last two results are equal/],
  [[1.44, 1.2, 1], (h) => 1 + h * h, /under 1.3/],
])("runs outside the asymptotic range get a warning: %#", (sizes, f, message) => {
  expect(extrapolate(sampled(sizes, f), 5).warning).toMatch(message);
});

test("users' text stays text in every format", () => {
  const table = {
    title: "a\n\\input{x}",
    header: ["=1+1"],
    rows: [["\\x{50%} <b>|$_"], [{ value: -1e-7, text: "-1e-7" }]],
  };
  expect(csvOf(table)).toBe("'=1+1\n\\x{50%} <b>|$_\n-1e-7\n");
  expect(
    latexOf(table)
      .split("\n")
      .filter((line) => /x|10/.test(line)),
  ).toEqual([
    "% a \\input{x}",
    "\\textbackslash{}x\\{50\\%\\} \\textless{}b\\textgreater{}\\textbar{}\\$\\_ \\\\",
    "$-1 \\times 10^{-7}$ \\\\",
  ]);
  expect(markdownOf(table)).toContain("| \\\\x{50%} \\<b\\>\\|\\$\\_ |");
  expect(htmlOf(table)).not.toContain("<b>");
});
