import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { FIXTURES, recorded } from "./support.js";

test.each(["defcor", "defcor/classical"])("%s has every export of the release", (entry) => {
  const program = `console.log(JSON.stringify(Object.keys(await import("${entry}"))))`;
  const names = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" }),
  );
  expect(recorded("names")[entry].filter((name) => !names.includes(name))).toEqual([]);
});

// Comparing old with new declarations would refuse a member added to a type that is both returned and accepted.
test("a program that uses all of the release's types compiles against the built declarations", () => {
  const words = ["node_modules/typescript/bin/tsc", "-p", `${FIXTURES}/program`, "--noEmit"];
  const { status, stdout } = spawnSync(process.execPath, words, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
