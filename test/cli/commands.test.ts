import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { CHANNEL } from "../case/channel.js";
import { workspace } from "./defcor.js";

it("prints the version and the help", () => {
  const { defcor } = workspace();
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(defcor("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(defcor("--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/run[^]*list[^]*init[^]*mesh/) });
});

it.each([
  [[], /Usage/],
  [["rnu"], /Did you mean run/],
  [["run", "c.toml", "--threads", "0"], /whole number from 1/],
  [["run", "dfg-2d"], /neither a file nor a built-in case. Did you mean "dfg-2d1"/],
  [["run", "c"], /Did you mean "c.toml"/],
  [["run", "c.toml", "--json", "--set", "physics.viscocity=1"], /^error: --set physics.viscocity: unknown key/],
  [["mesh", "info", "nowhere.msh"], /nowhere.msh/],
  [["init", "torus"], /no built-in case "torus"/],
])("exits with 2 on %j, and writes nothing", (words, message) => {
  const { defcor, root } = workspace({ "c.toml": CHANNEL });
  const { status, stdout, stderr } = defcor(...words);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(root)).toEqual(["c.toml"]);
});

it("reports the set-up on standard error and the results on standard output", () => {
  const extra = `[forces.top]\nreference_speed = 2\nreference_length = 3\nmethod = "surface"
    [reference]\n"Peak speed" = { quantity = "probes.inside.velocity.0", value = 0.8, source = "A guess" }`;
  const { defcor } = workspace({
    "c.toml": Buffer.from(`\uFEFF${CHANNEL}${extra}`.replaceAll("\n", "\r\n"), "utf16le"),
  });
  const { status, stdout, stderr } = defcor("run", "c.toml", "--threads", "2");
  expect(status).toBe(0);
  expect(stderr).toMatch(/12 triangles, 82 unknowns[^]*top +no-slip \(default\) +3 edges/);
  expect(stdout).toMatch(/speed 2, length 3[^]*drag coefficient +0.1\n[^]*force in x +0.6\n/);
  expect(stdout).toMatch(/Peak speed +0.84 +0.8 +0.04 +5% +\[1\]\n +\[1\] A guess/);
});

it("keeps control characters in names from the terminal", () => {
  const name = "\u001b]0;x\u0007\u009b\r";
  const { defcor } = workspace({ "c.toml": CHANNEL });
  const named = ["--set", `title=${name}`, "--set", `probes.${JSON.stringify(name)}=[1, 1]`];
  const json = defcor("run", "c.toml", ...named, "--json");
  for (const { stdout, stderr } of [json, defcor("run", "c.toml", ...named), defcor("run", name), defcor(name)]) {
    expect(stdout + stderr).toContain("\\u001b]0;x");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
  expect(JSON.parse(json.stdout).title).toBe(name);
});

it("lists the built-in cases with their titles", () => {
  const { defcor } = workspace();
  const cases = JSON.parse(defcor("list", "--json").stdout);
  expect(cases.map(({ name }) => name)).toEqual(expect.arrayContaining(["dfg-2d1", "dfg-2d2", "dfg-2d3"]));
  const { stdout } = defcor("list");
  for (const { name, title } of cases) expect(stdout.replaceAll(/ +/g, " ")).toContain(`${name} ${title}\n`);
});

it("copies a built-in case so that the copy runs, and never overwrites it", () => {
  const { defcor, read, write } = workspace();
  expect(defcor("init", "dfg-2d1", "mine").status).toBe(0);
  const { stdout } = defcor("run", "mine/dfg-2d1.toml", "--set", "scheme.degree=2", "--json");
  // The interval of Schäfer and Turek (1996).
  expect(Math.abs(JSON.parse(stdout).forces.cylinder.drag.final - 5.58)).toBeLessThan(0.01);

  write("mine/dfg-2d1.toml", "edited");
  expect(defcor("init", "dfg-2d1", "mine")).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists/) });
  expect(read("mine/dfg-2d1.toml")).toBe("edited");
});

it("shares an equal mesh between copies, and refuses a changed one", () => {
  const { defcor, root, path, write } = workspace();
  expect([defcor("init", "dfg-2d1").status, defcor("init", "dfg-2d1", "second.toml").status]).toEqual([0, 0]);
  const mesh = readdirSync(root).find((name) => name.endsWith(".msh"));
  write(mesh, "edited");
  expect(defcor("init", "dfg-2d1", "third.toml").status).toBe(2);
  expect(existsSync(path("third.toml"))).toBe(false);
});
