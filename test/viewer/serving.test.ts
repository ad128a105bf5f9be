import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exportPage } from "../../src/node/viewer/view-export.js";
import { serveViewer } from "../../src/node/viewer/view-server.js";
import { viewedRuns } from "../../src/node/viewer/viewed-run.js";

const folder = mkdtempSync(join(tmpdir(), "defcor-view-"));
const [run, copy] = [join(folder, "a", "run"), join(folder, "b", "run")];
let served;

beforeAll(async () => {
  const sets = ["--set", "mesh.cells=[6,6]", "--set", "time.steps=40"];
  execFileSync(process.execPath, ["dist/cli/main.js", "run", "taylor-green", ...sets, "--out", run], { stdio: "pipe" });
  cpSync(run, copy, { recursive: true });
  for (const place of [folder, run]) writeFileSync(join(place, "private.txt"), "private");
  rmSync(join(copy, "summary.json"));
  symlinkSync(join(folder, "private.txt"), join(copy, "summary.json"));
  served = await serveViewer(viewedRuns([run, copy]), 0);
});
afterAll(() => {
  served.server.close();
  rmSync(folder, { recursive: true });
});

const get = (path, options = {}) =>
  new Promise((resolve, reject) => {
    const answer = async (response) =>
      resolve({ status: response.statusCode, text: (await response.toArray()).join("") });
    request(served.url, { path, ...options }, answer)
      .on("error", reject)
      .end();
  });

test("it listens on the loopback address, and serves a run's files from any byte on", async () => {
  expect(served.server.address().address).toBe("127.0.0.1");
  expect((await get("/runs/0/series.csv?from=5")).text).toBe(readFileSync(join(run, "series.csv"), "utf8").slice(5));
  expect((await get("/")).text).toContain('[{"name":"a/run"},{"name":"b/run"}]');
});

test.each([
  "/runs/0/private.txt",
  "/runs/0/../../private.txt",
  "/runs/0/fields/..%2f..%2f..%2fprivate.txt",
  "/runs/1/summary.json",
  "/runs/2/case.toml",
  "/assets/../../index.js",
])("%s is not served", async (path) => {
  expect((await get(path)).status).toBe(404);
});

test("other host names and other methods are refused", async () => {
  for (const host of ["example.test", "localhost.example.test", "127.0.0.1.example.test:80"]) {
    expect((await get("/runs/0/case.toml", { headers: { host } })).status).toBe(403);
  }
  expect((await get("/", { headers: { host: "localhost:9000" } })).status).toBe(200);
  expect((await get("/runs/0/case.toml", { method: "PUT" })).status).toBe(405);
});

test("a port in use and a folder that is no run are named", async () => {
  await expect(serveViewer([], served.server.address().port)).rejects.toThrow("in use");
  expect(() => viewedRuns([join(folder, "a")])).toThrow(`Did you mean ${run}?`);
});

test("an export is thinned to its limit, keeps the first and the last frame, and says so", () => {
  const runs = viewedRuns([run]);
  const whole = exportPage(runs, 25);
  expect(whole.notes).toEqual([]);
  const limit = Buffer.byteLength(whole.html) / 1e6 - 0.3;
  const { html, notes } = exportPage(runs, limit);
  expect(Buffer.byteLength(html) / 1e6).toBeLessThanOrEqual(limit);
  expect(Buffer.byteLength(html) / 1e6).toBeGreaterThan(limit - 0.05);
  expect(notes).toEqual([expect.stringMatching(/holds \d+ of the 40 frames/)]);
  expect(["01", "40"].map((step) => html.includes(`step-0000${step}.vtu`))).toEqual([true, true]);
  expect(() => exportPage(runs, 0.1)).toThrow(/at least --max-size 1/);
});
