import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { differentiate } from "../../src/expression/differentiate.js";
import { constant, variable } from "../../src/expression/expression.js";
import { functions } from "../../src/expression/operations.js";
import { parseExpression } from "../../src/expression/parse.js";
import { Program } from "../../src/expression/program.js";
import { InputError } from "../../src/errors.js";

const VARIABLES = ["t", "x", "y"];
const names = new Map([...VARIABLES.map((name) => [name, variable(name)]), ["height", constant(0.41)]]);
const parse = (text) => parseExpression(text, names);

function evaluate(expression, x = 0, y = 0, t = 0) {
  const program = new Program([expression], VARIABLES);
  program.inputs.set([t, x, y]);
  program.run();
  return program.outputs[0];
}

describe("at x = 2 and y = 3", () => {
  it.each([
    ["1 + x*y", 7],
    ["10 - y - x", 5],
    ["12/x/y", 2],
    ["x^y^x", 512],
    ["x**y**x", 512],
    ["-x^2", -4],
    ["x^-1*y", 1.5],
    ["(-x)^7", -128],
    ["- -x", 2],
    ["x + 1 >= y", 1],
    ["x == y ? 5 : x < y ? 6 : 7", 6],
    ["x > 0 ? y : sqrt(-x)", 3],
    ["x > 0 ? y : sqrt(-1)", 3],
    ["min(x, y) + max(x, y) + hypot(y, 2*x) + min(1, 2)", 11],
    ["min(4, y, x) + max(x, 1, 9, y) + hypot(x, y, 6)", 18],
    ["1.5D+01 + .5 + 5. + 1e-1*10", 21.5],
    ["\theight *\n 100", 41],
    ["log(-x) < 0 ? 1 : 2", NaN],
  ])("%j is %d", (text, value) => {
    expect(evaluate(parse(text), 2, 3)).toBe(value);
  });
});

describe("a refusal", () => {
  it.each([
    ["2*heigth", /unknown name "heigth" at column 3.*Did you mean "height"/],
    ["ln(x)", /unknown function "ln".*Did you mean "log"/],
    ["constructor", /unknown name "constructor"/],
    ["toString(1)", /unknown function "toString"/],
    ["__proto__", /unknown name/],
    ["process.exit(0)", /unknown function "process.exit"/],
    ["sin", /It is a function/],
    ["y(1 - y)", /Write y\*\(…\)/],
    ["2x", /column 2.*product with \*/],
    ["0,5", /decimals with a point/],
    ["1 − x", /Type the minus sign/],
    ["(1 + x", /"\)" is missing at column 7/],
    ["", /a value is missing/],
    ["atan2(x)", /atan2 takes 2 arguments, not 1/],
    ["0 < x < 1", /chained at column 7/],
  ])("of %j names the cause", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  it.each(["(", "-", "x^", "sin(", "x?1:"])("meets endless nesting by %s", (opening) => {
    expect(() => parse(opening.repeat(10_000))).toThrow(/nesting passes the limit/);
  });

  it("meets an endless expression", () => {
    expect(() => parse("x+".repeat(30_000))).toThrow(/the limit is 50000/);
  });

  it("is the only way in which any text fails", () => {
    const piece = fc.constantFrom(..."x 1 . e sin min ( ) , ? : < == - * ^ / \\ \" ' é".split(" "), " ");
    const outcome = (text) => {
      try {
        return typeof evaluate(differentiate(parse(text), "x")) === "number";
      } catch (error) {
        return error instanceof InputError;
      }
    };
    const texts = fc.string({ unit: piece, maxLength: 8 });
    fc.assert(
      fc.property(texts, (text) => {
        expect(outcome(text)).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });
});

describe("the derivative", () => {
  const calls = Object.entries(functions).map(([name, f]) =>
    f.length === 2 ? `${name}(x*y, 1 - x^2)` : `${name}(${name === "acosh" ? "2 + " : ""}x*y)`,
  );

  it.each([...calls, "x^x", "2^x", "(-x)^3", "y/(1 + x)", "x < y ? x^2 : -x", "abs(-x)"])(
    "of %s agrees with a difference quotient of fourth order",
    (text) => {
      const f = parse(text);
      for (const x of [0.3, 0.9]) {
        const h = 1e-4;
        const across = (step) => evaluate(f, x + step, 0.7) - evaluate(f, x - step, 0.7);
        expect(evaluate(differentiate(f, "x"), x, 0.7)).toBeCloseTo((8 * across(h) - across(2 * h)) / (12 * h), 9);
      }
    },
  );

  it("of a whole power is finite at 0", () => {
    expect(evaluate(differentiate(differentiate(parse("x^2 + x^3"), "x"), "x"), 0)).toBe(2);
  });

  it("is a plain zero where the variable does not appear", () => {
    expect(differentiate(parse("exp(-t)*sqrt(y)/y^t"), "x")).toEqual(constant(0));
  });

  it("of a product of 10,000 factors needs no deep stack", () => {
    const second = differentiate(differentiate(parse(Array(10_000).fill("x").join("*")), "x"), "x");
    expect(evaluate(second, 1)).toBe(10_000 * 9_999);
  });
});

describe("a program", () => {
  it("does shared work once, and leaves work on constants and time out of the loop over points", () => {
    const program = new Program(["sin(x*y)*exp(-2*height*t)", "sin(y*x) + cos(t)"].map(parse), VARIABLES);
    // x*y, its sine, the product and the sum.
    expect(program.cost).toBe(4);
  });

  it("follows the time when it changes and changes back", () => {
    const program = new Program([parse("x*(t + 1)")], VARIABLES);
    const values = [0, 0, 2, 0].map((t, x) => {
      program.inputs.set([t, x + 1]);
      program.run();
      return program.outputs[0];
    });
    expect(values).toEqual([1, 2, 9, 4]);
  });
});
