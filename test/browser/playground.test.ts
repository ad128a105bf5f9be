import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SCALAR } from "../accuracy/cases.js";
import { STREAM } from "../auto/cases.js";
import { defcor, downloaded, drawn, workbench } from "./support.js";

const bench = workbench();
const button = (page, name) => page.getByRole("button", { name, exact: true });
const outcome = (page) => expect.poll(() => page.locator("#outcome").textContent(), { timeout: 60_000 });

test("a run in the browser gives the drag of the command line", async () => {
  const { page, requests } = await bench.view([]);
  await page.getByLabel("Case", { exact: true }).selectOption("dfg-2d1");
  await page.getByLabel("Viscosity", { exact: true }).fill("0.002");
  await button(page, "Run").click();
  await outcome(page).toMatch(/Final drag/);
  await drawn(page);
  const [, drag] = /cylinder: (\S+),/.exec(await page.locator("#outcome").textContent());
  const words = ["dfg-2d1", "--set", "physics.viscosity=0.002", "--out", join(bench.folder, "run"), "--json"];
  expect(Number(drag)).toBeCloseTo(JSON.parse(defcor("run", ...words)).forces.cylinder.drag.final, 7);
  expect(requests.filter((url) => url.startsWith("http") && !url.startsWith(new URL(page.url()).origin))).toEqual([]);
});

test("as a static site in a subfolder, it refuses a bad case, runs, stops and saves the case", async () => {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer((request, response) => {
    const path = join("dist/viewer", new URL(request.url, "http://localhost").pathname.replace("/docs/", ""));
    readFile(path).then(
      (content) => response.writeHead(200, { "content-type": types[extname(path)] ?? "text/plain" }).end(content),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { page } = await bench.open(`http://127.0.0.1:${server.address().port}/docs/index.html`);

  await page.getByLabel("Case", { exact: true }).selectOption("taylor-green");
  await page.getByText("Case text").click();
  const editor = page.getByLabel("Case file");
  const text = await readFile("cases/taylor-green.toml", "utf8");
  await editor.fill(text.replace("steps =", "stepz ="));
  await button(page, "Run").click();
  await page.getByText('Did you mean "steps"').waitFor();
  expect(await page.locator(".cm-error").textContent()).toBe("stepz = 50");

  await editor.fill(text.replace("steps = 50", "steps = 100000") + "\n[output]\nevery = 5\n");
  await page.getByLabel("Scheme").selectOption("sav-ddc");
  await button(page, "Run").click();
  await drawn(page);
  await button(page, "Stop").click();
  await outcome(page).toBe("Stopped.");
  await expect.poll(() => page.locator("h1 small").textContent(), { timeout: 10_000 }).toBe("stopped");
  expect(await page.locator("#messages").textContent()).not.toMatch(/stepz|did not finish/);

  const saved = join(bench.folder, "saved.toml");
  await writeFile(saved, await downloaded(page, button(page, "Download")));
  const summary = JSON.parse(
    defcor("run", saved, "--set", "time.steps=2", "--out", join(bench.folder, "saved"), "--json"),
  );
  expect(summary.scheme.name).toBe("sav-ddc");
});

test("a body in a stream needs no [scheme]", async () => {
  const { page } = await bench.view([]);
  await page.getByText("Case text").click();
  await page.getByLabel("Case file").fill(STREAM);
  expect(await page.getByLabel("Scheme").inputValue()).toBe("auto");
  await button(page, "Run").click();
  await outcome(page).toMatch(/Final drag on body: 2\.8/);
  await drawn(page);
});

test("a search for error bars shows its last run alone, and the bars, which an export keeps", async () => {
  const text = `${SCALAR}time = { end = 1, steps = 10 }\n`;
  const { page } = await bench.view([]);
  await page.getByText("Case text").click();
  await page.getByLabel("Case file").fill(text);
  await button(page, "Run").click();
  await outcome(page).toMatch(/c: 0\.631\d+ ± /);
  await expect.poll(() => page.locator("#bars").textContent(), { timeout: 10_000 }).toMatch(/^c0\.631\d+ ± /);
  await drawn(page);

  const [casePath, out, html] = ["bars.toml", "bars", "bars.html"].map((name) => join(bench.folder, name));
  await writeFile(casePath, text);
  const { steps } = JSON.parse(defcor("run", casePath, "--out", out, "--json"));
  expect(await page.getByRole("slider").getAttribute("max")).toBe(String(steps - 1));
  defcor("view", out, "--export", html);
  const exported = (await bench.open(`file://${html}`)).page;
  expect(await exported.locator("#bars dd").textContent()).toBe(await page.locator("#bars dd").textContent());
});
