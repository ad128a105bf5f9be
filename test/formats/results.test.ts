import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeBase64 } from "../../src/formats/text/base64.js";
import { csvRow } from "../../src/formats/results/csv.js";
import { writePvd } from "../../src/formats/results/pvd.js";
import { vtuWriter } from "../../src/formats/results/vtu.js";
import { python, readWithMeshio, scratchFile } from "./support.js";

test("base64 agrees with Node's", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(Buffer.from(encodeBase64(bytes)).toString()).toBe(Buffer.from(bytes).toString("base64"));
    }),
  );
});

test.runIf(python)("meshio reads a later VTU frame of every degree, bit for bit", () => {
  const name = 'p <"é"> & q';
  const frames = [3, 6, 10, 15].map((nodesPerCell, i) => {
    const count = 2 * nodesPerCell;
    const points = Float64Array.from({ length: 2 * count }, (_, k) => Math.sin(k));
    const cellNodes = Int32Array.from({ length: count }, (_, k) => count - 1 - k);
    const state = Float64Array.from({ length: 3 * count }, (_, k) => Math.exp(k - 30));
    const [velocity, pressure] = [state.subarray(0, 2 * count), state.subarray(2 * count)];
    const write = vtuWriter({ degree: i + 1, points, cellNodes });
    write([], 0);
    const fields = [
      { name: "velocity", components: 2, values: velocity },
      { name, components: 1, values: pressure },
    ];
    return { points, cellNodes, velocity, pressure, path: scratchFile("frame.vtu", write(fields, 0.1)) };
  });

  const triples = (pairs) => Array.from({ length: pairs.length / 2 }, (_, k) => [pairs[2 * k], pairs[2 * k + 1], 0]);
  const halves = (nodes) => [nodes.slice(0, nodes.length / 2), nodes.slice(nodes.length / 2)];
  const types = ["triangle", "triangle6", "VTK_LAGRANGE_TRIANGLE", "VTK_LAGRANGE_TRIANGLE"];
  const paths = frames.map(({ path }) => path);
  expect(readWithMeshio("vtu", paths)).toEqual(
    frames.map(({ points, cellNodes, velocity, pressure }, i) => ({
      points: triples(points),
      cellData: {},
      cells: [{ type: types[i], nodes: halves([...cellNodes]) }],
      pointData: { velocity: triples(velocity), [name]: [...pressure] },
      fieldData: { TimeValue: [0.1] },
    })),
  );
});

test("a field of the wrong length is not written", () => {
  const write = vtuWriter({ degree: 1, points: new Float64Array(6), cellNodes: Int32Array.of(0, 1, 2) });
  expect(() => write([{ name: "u", components: 2, values: new Float64Array(3) }], 0)).toThrow("3 values, not 6");
});

test("a PVD index lists each frame, with its file name escaped", () => {
  const index = writePvd([
    { time: 0, file: "a.vtu" },
    { time: 0.125, file: 'R&D "b".vtu' },
  ]);
  expect(index.match(/<DataSet .*/g)).toEqual([
    '<DataSet timestep="0" part="0" file="a.vtu"/>',
    '<DataSet timestep="0.125" part="0" file="R&#38;D &#34;b&#34;.vtu"/>',
  ]);
});

test("CSV keeps numbers exact and text inert", () => {
  expect(csvRow(["time", -0.1, 1 / 3, 1e-30])).toBe("time,-0.1,0.3333333333333333,1e-30\n");
  expect(csvRow(["a,b", 'a "b"', "a\nb", "a;b"])).toBe('"a,b","a ""b""","a\nb","a;b"\n');
  expect(csvRow(["=1+1", "+x", "-x", "@x", "=f(1,2)", "a-b"])).toBe(`'=1+1,'+x,'-x,'@x,"'=f(1,2)",a-b\n`);
});
