import { expect, test } from "vitest";
import { plotSvg } from "../../viewer/ui/plot-svg.js";

test("a saved plot holds the zoomed part, and no line across a body", () => {
  const curves = [{ label: "u", x: [0, 1, 2, 3, 4, 5, 6], y: [1, 1, 2, null, 2, 1, 0] }];
  const svg = plotSvg({ title: "", xLabel: "", yLabel: "", subject: "", curves }, [1, 6], [0, 2], () => true);
  const lines = [...svg.matchAll(/<polyline points="([^"]*)"/g)];
  expect(lines.map(([, points]) => points.split(" ").length)).toEqual([2, 3]);
});
