import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { defcor, downloaded, workbench } from "./support.js";

const bench = workbench();
const button = (page, name) => page.getByRole("button", { name, exact: true });
const box = (page, name) => page.getByLabel(name, { exact: true });
const outcome = (page) => expect.poll(() => page.locator("#outcome").textContent(), { timeout: 40_000 });
const textOf = (page) => page.locator("case-editor").evaluate((editor) => editor.text);
const type = async (page, name, value) => {
  await box(page, name).fill(value);
  await box(page, name).press("Enter");
};
const TINY = `equation = "navier-stokes"
mesh.file = "../meshes/cylinder-tiny-curved.msh"
physics.viscosity = 0.1 # thick
boundary = { inlet.velocity = [1, 0], walls.type = "slip", cylinder.type = "no-slip", outlet.type = "outflow" }
forces.cylinder = { reference_speed = 1, reference_length = 0.1 }
scheme.name = "galerkin"
`;

async function withText(text) {
  const { page } = await bench.view([]);
  await page.getByText("Case text").click();
  await box(page, "Case file").fill(text);
  return page;
}

async function unpack(page, name) {
  const folder = join(bench.folder, name);
  for (const [path, bytes] of Object.entries(unzipSync(await downloaded(page, button(page, "Download"))))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return join(folder, `${name}.toml`);
}

test("the text survives a box, a scheme and back, another case and a reload, and can be undone", async () => {
  const text = `# mine\n${readFileSync("cases/dfg-2d3.toml", "utf8")}`;
  const page = await withText(text);
  await type(page, "Viscosity", "2e-3");
  const edited = text.replace("viscosity = 1e-3", "viscosity = 2e-3");
  expect(await textOf(page)).toBe(edited);
  await button(page, "Undo").click();
  expect(await textOf(page)).toBe(text);
  await button(page, "Redo").click();
  for (const scheme of ["auto", "les-c", "sav-bdf"]) await box(page, "Scheme").selectOption(scheme);
  for (const name of ["cavity", "dfg-2d3"]) await box(page, "Case").selectOption(name);
  const { width } = await page.locator("case-editor").boundingBox();
  await button(page, "Widen").click();
  expect((await page.locator("case-editor").boundingBox()).width).toBeGreaterThan(2 * width);
  await page.reload();
  expect(await textOf(page)).toBe(edited);
});

test("notes are shown, a download runs, a namesake of a built-in mesh is refused, and a failure says why", async () => {
  const page = await withText(TINY);
  await type(page, "Artificial viscosity", "8");
  await button(page, "Run").click();
  await outcome(page).toMatch(/Final drag/);
  expect(await page.locator("#solver-notes").textContent()).toMatch(/artificial_viscosity: not used by galerkin/);
  const [, drag] = /cylinder: (\S+),/.exec(await page.locator("#outcome").textContent());
  const summary = JSON.parse(defcor("run", await unpack(page, "dfg-2d3"), "--out", join(bench.folder, "a"), "--json"));
  expect(Number(drag) / summary.forces.cylinder.drag.final).toBeCloseTo(1, 7);

  await box(page, "Case file").fill(TINY.replace("../meshes/", "mine/"));
  await button(page, "Run").click();
  await outcome(page).toMatch(/^Failed.*cannot read mine\/cylinder-tiny-curved.msh/);
  expect(await page.locator("#solver-notes").textContent()).toBe("");
  await expect.poll(() => page.locator("h1").textContent(), { timeout: 10_000 }).toBe("defcor");

  await box(page, "Case file").fill(
    `${TINY.replace("[1, 0]", '["1 + 1e200*max(0, t - 1)", 0]')}time = { end = 3, steps = 3 }`,
  );
  await button(page, "Run").click();
  await outcome(page).toMatch(/^Failed\. The matrix is singular/);
  await expect.poll(() => page.locator("h1 small").textContent(), { timeout: 10_000 }).toBe("failed");
});

test("a dropped aerofoil makes a case, which a link carries with its file and does not run", async () => {
  const { page } = await bench.view([]);
  await box(page, "New body").selectOption("naca2412");
  expect(await textOf(page)).toContain('code = "2412"');
  const angles = Array.from({ length: 40 }, (_, k) => (k * Math.PI) / 20);
  const points = angles.map((a) => `${1 + Math.cos(a)} ${0.2 * Math.sin(a)}\n`).join("");
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "wing.dat"));
    return transfer;
  }, points);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect.poll(() => textOf(page)).toContain('file = "wing.dat"');
  await type(page, "Reynolds number", "20");
  await type(page, "Angle (°)", "8");
  await button(page, "Share").click();

  const other = await bench.open(await box(page, "Link").inputValue());
  expect(await textOf(other.page)).toMatch(/Re = 20\nalpha = 8\n/);
  expect(readFileSync(join(dirname(await unpack(other.page, "shared")), "wing.dat"), "utf8")).toBe(points);
  expect(other.page.workers()).toEqual([]);
  expect(await other.page.locator("#outcome").textContent()).toBe("");
});

test("an opened mesh makes a case whose forces settle", async () => {
  const { page } = await bench.view([]);
  await page.locator("#playground input[type=file]").setInputFiles("meshes/cylinder-tiny-curved.msh");
  await expect.poll(() => textOf(page)).toContain('cylinder = { type = "no-slip" }');
  await type(page, "Reynolds number", "5");
  await page.reload();
  await button(page, "Run").click();

  await outcome(page).toMatch(/Final drag on cylinder/);
});

test("a run's page does not load the editor", async () => {
  const { page, requests } = await bench.view([bench.run("plain")]);
  await page.locator("h1 small").waitFor();
  expect(requests.filter((url) => url.includes("editor"))).toEqual([]);
});
