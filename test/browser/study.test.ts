import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { defcor, drawn, hover, workbench } from "./support.js";

/** Plane Poiseuille flow with the peak speed U, which P2 holds exactly. */
const CASE = `equation = "navier-stokes"
constants = { U = 1 }
mesh = { shape = "rectangle", cells = [2, 2] }
physics = { viscosity = 1 }
boundary.wall = { where = "y == 0", type = "no-slip" }
forces.wall = { reference_speed = 1, reference_length = 1 }
exact = { velocity = ["4*U*y*(1 - y)", 0], pressure = "U*(1 - x)" }
`;

const { folder, open, view } = workbench();
const [study, exported] = [join(folder, "study"), join(folder, "study.html")];
beforeAll(() => {
  writeFileSync(join(folder, "case.toml"), CASE);
  defcor("study", join(folder, "case.toml"), "--vary", 'constants.U=[2, "1/2", 3]', "--jobs", "1", "--out", study);
  defcor("view", study, "--export", exported);
});

async function expectMember(page, text, peak) {
  await page.locator("#study output", { hasText: text }).waitFor();
  await drawn(page);
  const { y, values } = await hover(page, 0.5, 0.45);
  expect(values[0]).toBeCloseTo(4 * peak * y * (1 - y), 2);
  expect(await page.locator('#study [aria-current="true"]').first().textContent()).toBe(text.split(" = ")[1]);
}

test("the report has one sorted curve through formulas, and says why nothing is extrapolated", async () => {
  const { page } = await open(pathToFileURL(join(study, "report.html")).href);
  const plot = page.locator("figure", { hasText: "forces.wall.drag.final" });
  expect(await plot.locator('text[font-size="11"]').allTextContents()).toEqual(["1/2", "2", "3"]);
  const places = (await plot.locator("polyline").getAttribute("points")).split(" ").map(parseFloat);
  expect((places[1] - places[0]) / (places[2] - places[0])).toBeCloseTo(0.6, 2);
  expect(await page.locator("body").textContent()).toContain("no extrapolation along constants.U");
});

test("a study is stepped through by its buttons, its keys and the points of its plot", async () => {
  const { page } = await view([study]);
  await expectMember(page, "1 of 3: U = 1/2", 0.5);
  await page.getByLabel("Study plot").selectOption({ label: "forces.wall.drag.final" });
  await page.getByRole("button", { name: "Next", exact: true }).click();
  await expectMember(page, "2 of 3: U = 2", 2);
  await page.locator("#study [data-member]").last().click();
  await expectMember(page, "3 of 3: U = 3", 3);
  await page.keyboard.press("[");
  await expectMember(page, "2 of 3: U = 2", 2);
});

test("an exported study works from disk, and shows the licences of all that is bundled", async () => {
  const { page, requests } = await open(`${pathToFileURL(exported).href}#run=2`);
  await expectMember(page, "3 of 3: U = 3", 3);
  expect(requests.filter((url) => url.startsWith("http"))).toEqual([]);
  const notices = await page.locator("#licences pre").textContent();
  for (const path of ["LICENSE", "node_modules/three/LICENSE", "node_modules/uplot/LICENSE"])
    expect(notices).toContain(readFileSync(path, "utf8").trim());
  // The build gives a package without a licence file only a heading.
  const bare = notices.split(/^## (?=\S+ - \d)/m).filter((section) => section.trim().split("\n").length < 3);
  expect(bare).toEqual([]);
});

test("a study is refused beside other folders, and when it is damaged", () => {
  expect(() => defcor("view", study, folder)).toThrow(/is a study, which is shown alone/);
  writeFileSync(join(study, "study.json"), "{}");
  expect(() => defcor("view", study)).toThrow(/study.json is damaged/);
});
