import fc from "fast-check";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { differentiate } from "../../src/expression/differentiate.js";
import { variable } from "../../src/expression/expression.js";
import { parseExpression } from "../../src/expression/parse.js";
import { Program } from "../../src/expression/program.js";
import { decodeText } from "../../src/formats/text/text.js";
import { mutations, outcomeOf, runs, unlessRefused } from "../mutations.js";
import { CHANNEL, prepared } from "./channel.js";

const WORDS = `[ ] { } " ' = , . # ( ) ^ * / ? : < true null inf 1979-05-27 1D0 __proto__ constructor x`.split(" ");
const TOML = `${CHANNEL}\n[time]\nend = 1.0D+00\nsteps = 2\n`;

test.each([
  ["TOML", TOML],
  ["JSON", JSON.stringify(parse(TOML.replace("D+", "e+")), null, 1)],
])("a mutated %s case gives a simulation or a refusal", async (_, text) => {
  await fc.assert(
    fc.asyncProperty(mutations(text, WORDS), async (bytes) => {
      const outcome = await Promise.resolve()
        .then(() => prepared(decodeText(bytes, "channel.toml")))
        .then(() => "valid", unlessRefused);
      expect(outcome).toMatch(/^(valid$|channel\.toml)/);
    }),
    runs(150),
  );
});

test("a mutated override gives a simulation or a refusal", async () => {
  await fc.assert(
    fc.asyncProperty(mutations('boundary."left"={"velocity": ["y*(1 - y)", 0.0D0]}', WORDS), async (bytes) => {
      const outcome = await prepared(CHANNEL, bytes.toString()).then(() => "valid", unlessRefused);
      expect(outcome).toMatch(/^(valid$|--set|channel\.toml)/);
    }),
    runs(150),
  );
});

test("a mutated expression can be differentiated and evaluated, or is refused at a column", () => {
  const names = new Map(["x", "y"].map((name) => [name, variable(name)]));
  fc.assert(
    fc.property(mutations("x < 1.5D-1 ? -atan2(y, 2)^x**2 : max(sin(x*y), .5)/(1 + abs(y))", WORDS), (bytes) => {
      const outcome = outcomeOf(() => {
        const expression = parseExpression(bytes.toString(), names);
        new Program([expression, differentiate(expression, "x")], ["t", "x", "y"]).run();
      });
      expect(outcome).toMatch(/^valid$|at column \d+/);
    }),
    runs(1000),
  );
});
