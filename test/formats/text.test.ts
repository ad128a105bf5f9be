import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Scanner } from "../../src/formats/text/scanner.js";
import { decodeText } from "../../src/formats/text/text.js";

describe("decodeText", () => {
  const text = "name = 'é'\r\nν = 1\rend\n";

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", Buffer.from(text, "utf16le")],
    ["UTF-16LE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
    ["UTF-16BE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes, "f")).toBe("name = 'é'\nν = 1\nend\n");
  });

  test.each([
    [Buffer.from("a\r\nb\r\né\r\n", "latin1"), "f, line 3: The text is not in UTF-8"],
    [Buffer.from("\uFEFFabc", "utf16le").subarray(0, -1), "damaged or truncated"],
    [Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0), "UTF-32"],
  ])("does not guess at text %#", (bytes, message) => {
    expect(() => decodeText(bytes, "f")).toThrow(message);
  });
});

describe("Scanner", () => {
  const scan = (text) => new Scanner(Buffer.from(text));

  test("rounds decimals exactly as Number does", () => {
    const digits = fc.stringMatching(/^[0-9]{0,12}$/);
    const plain = fc.tuple(fc.constantFrom("", "-", "+"), fc.nat(99999), digits, digits);
    const decimals = fc.oneof(
      plain.map(([sign, whole, first, second]) => `${sign}${whole}.${first}${second}`),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    );
    fc.assert(
      fc.property(decimals, (text) => {
        expect(scan(`${text} `).real()).toBe(Number(text));
      }),
      { numRuns: 2000 },
    );
  });

  test("reads Fortran's exponents and bare points", () => {
    const scanner = scan("1.5D+02 -2d-1 .5 3. 1E3");
    expect(Array.from({ length: 5 }, () => scanner.real())).toEqual([150, -0.2, 0.5, 3, 1000]);
  });

  test.each(["-", ".", "1e", "1.2.3", "0x10", "Infinity", "1e999"])("refuses %s", (text) => {
    expect(() => scan(`${text}\n`).real()).toThrow(`Expected a finite number, but found "${text}"`);
  });
});
