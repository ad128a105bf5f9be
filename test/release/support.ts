import { cpSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { workspace } from "../cli/defcor.js";

export const FIXTURES = "test/fixtures/release-1";

export const recorded = (name) => JSON.parse(readFileSync(`${FIXTURES}/${name}.json`, "utf8"));

/** A workspace with the release's files, beside the present meshes. */
export function releasedWorkspace() {
  const space = workspace();
  cpSync(FIXTURES, space.root, { recursive: true });
  cpSync("meshes", space.path("meshes"), { recursive: true });
  /** Runs a command, which must succeed. */
  const succeed = (...words) => {
    const { status, stdout, stderr } = space.defcor(...words);
    expect(status, `${words.join(" ")}\n${stderr}`).toBe(0);
    return { stdout, stderr };
  };
  return { ...space, succeed, json: (...words) => JSON.parse(succeed(...words, "--json").stdout) };
}

/** All that the release gave is still there, with its numbers to a tolerance. More may have been added. */
export function expectAsReleased(actual, released, tolerance = 1e-7) {
  const near = (value) => {
    if (typeof value === "number") return expect.closeTo(value, -Math.log10(2 * tolerance * (1 + Math.abs(value))));
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(near);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, near(inner)]));
  };
  expect(actual).toMatchObject(near(released));
}
