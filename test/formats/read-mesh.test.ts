import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { meshArea } from "../../src/mesh/measure.js";
import { summariseMesh } from "../../src/mesh/summary.js";
import { fixture, read, savedOtherwise } from "./support.js";

/** The area of plate.geo with its arc as four chords, and as four parabolas (Archimedes). */
const [radius, angle] = [Math.SQRT2, Math.PI / 8];
const polygonArea = 1 + 2 * radius ** 2 * Math.sin(angle);
const curvedArea = polygonArea + 4 * (2 / 3) * 2 * radius ** 2 * Math.sin(angle / 2) * (1 - Math.cos(angle / 2));

const plates = [
  ["plate-2.2.msh", "Gmsh 2.2 text"],
  ["plate-2.2-binary.msh", "Gmsh 2.2 binary"],
  ["plate-4.1.msh", "Gmsh 4.1 text"],
  ["plate-4.1-binary.msh", "Gmsh 4.1 binary"],
  ["plate-4.1-partitioned.msh", "Gmsh 4.1 text"],
];

/** A unit square whose node tags have gaps and no order. */
const gmsh = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
70 1 1 3
9000000000 0 0 3
2 0 1 3
5 1 0 3
$EndNodes
$Elements
3
1 1 2 6 1 9000000000 5
2 2 2 0 1 9000000000 5 70
3 2 0 9000000000 70 2
$EndElements
`;

const medit = `MeshVersionFormatted 1
Dimension 2
# Triangles come first here.
Triangles 2
1 2 3 0
1 3 4 8
Corners 1 1
Vertices 4
0 0 0
1.0D+00 0 0
1 1 0
0 1 0
Quadrilaterals 0
End
`;

describe("Gmsh", () => {
  test.each(plates)("%s is the plate, with its curvature and overlapping groups", (name, format) => {
    const file = read(fixture(name));
    expect(file.format).toBe(format);
    expect(meshArea(file.mesh)).toBeCloseTo(curvedArea, 9);
    expect(summariseMesh(file.mesh)).toMatchObject({
      triangles: 19,
      boundaryEdges: 11,
      untaggedEdges: 2,
      curvedEdges: 4,
      boundaries: [
        { name: "flow inlet", number: 1, edges: 2 },
        { name: "walls", number: 2, edges: 7 },
        { name: "voûte", number: 3, edges: 4 },
        { number: 7, edges: 3 },
      ],
      regions: [
        { name: "fluid", number: 1, triangles: 19 },
        { name: "lower half", number: 2, triangles: 8 },
      ],
    });
    expect(file.notes).toContain("Dropped 1 node that no triangle uses.");
    expect(file.notes).toContain("Reoriented 11 clockwise triangles.");
  });

  test("node tags are keys, a constant z is dropped, and group 0 is no group", () => {
    const { mesh, notes } = read(gmsh);
    expect([...mesh.vertices]).toEqual([1, 1, 0, 0, 0, 1, 1, 0]);
    expect([...mesh.triangles]).toEqual([1, 3, 0, 1, 0, 2]);
    expect(mesh.boundaries).toEqual([{ number: 6, members: Int32Array.of(0) }]);
    expect([mesh.regions, notes]).toEqual([[], []]);
  });

  test.each([
    ["2.2 1 8", false],
    ["4.1 1 8", false],
    ["4.1 1 4", false],
    ["4.1 1 4", true],
  ])("binary %s is read (little-endian: %s)", (header, isLittle) => {
    const encode = (Type) => (values) =>
      Buffer.concat(values.map((value) => Buffer.from(Type.of(value).buffer)).map((b) => (isLittle ? b : b.reverse())));
    const [ints, reals] = [encode(Int32Array), encode(Float64Array)];
    const sizes = header.endsWith("4") ? ints : (values) => encode(BigUint64Array)(values.map(BigInt));
    const points = [reals([0, 0, 0]), reals([3, 0, 0]), reals([0, 4, 0])];
    const [nodes, elements] = header.startsWith("2.2")
      ? [
          ["3\n", ...points.flatMap((point, i) => [ints([i + 1]), point])],
          ["1\n", ints([2, 1, 0, 1, 1, 2, 3])],
        ]
      : [
          [sizes([1, 3, 1, 3]), ints([2, 1, 0]), sizes([3, 1, 2, 3]), ...points],
          [sizes([1, 1, 1, 1]), ints([2, 1, 2]), sizes([1, 1, 1, 2, 3])],
        ];
    const section = (name, pieces) => [`$${name}\n`, ...pieces, `\n$End${name}\n`].map((piece) => Buffer.from(piece));
    const file = [
      section("MeshFormat", [`${header}\n`, ints([1])]),
      section("Nodes", nodes),
      section("Elements", elements),
    ];
    expect([...read(Buffer.concat(file.flat())).mesh.vertices]).toEqual([0, 0, 3, 0, 0, 4]);
  });

  test("what is left out gets a note", () => {
    const extra = '$PhysicalNames\n2\n1 6 "cut"\n1 8 "idle"\n$EndPhysicalNames\n';
    expect(read(gmsh.replace("6 1 9000000000 5", "6 1 2 5") + extra).notes).toEqual([
      'Dropped 1 line of boundary "cut" that no triangle has as a side.',
      'Dropped the group "idle", which has no elements.',
    ]);
  });

  test.each([
    ["2.2 0 8", "4 0 8", /^m.msh, line 2: Gmsh format 4.0 is not supported.*gmsh old.msh -save -format msh41/],
    ["2.2 0 8", "2.2 1 8", /no binary data/],

    ["3 2 0", "3 4 0", /line 15: The mesh is 3D/],
    ["3 2 0", "3 21 0", /line 15: .*order 3 or more/],
    ["2 0 1 3", "2 0 1 4", /^m.msh: The mesh is 3D, not flat: z is 3 at \(0, 0\) and 4 at \(0, 1\)/],
    ["2 0 1 3", "2 0 nan 3", /line 8: Expected a finite number, but found "nan"/],
    ["2 0 1 3", "2 0 1,5 3", /line 8: .*Write decimals with a point/],
    ["2 0 1 3", "70 0 1 3", /line 8: Node 70 is defined twice/],
    ["2 0 1 3", "2 2 2 3", /^m.msh: The triangle .* is degenerate/],
    ["70 2\n", "70 3\n", /line 15: An element uses node 3/],
    ["$Nodes\n4", "$Nodes\n3", /line 9: Expected \$EndNodes, but found "5"/],
    ["$Nodes\n4", "$Nodes\n4000000000000", /line 5: .*past the limit/],
    ["$Elements\n3", "$Elements\n4000000000000", /line 12: .*past the limit/],
    ["$Elements\n3", "$Elements\n4000", /line 16: Expected a whole number, but found "\$EndElements"/],
    [/3\n1 1 2[^$]*/, "1\n1 1 0 2 5\n", /no triangles. A Physical Surface is probably missing/],
  ])("%j changed to %j is refused", (from, to, message) => {
    expect(() => read(gmsh.replace(from, to))).toThrow(message);
  });
});

describe("Medit", () => {
  test("plate.mesh is the plate, with its labels", () => {
    const { mesh, format } = read(fixture("plate.mesh"));
    expect(format).toBe("Medit text");
    expect(meshArea(mesh)).toBeCloseTo(polygonArea, 9);
    expect(summariseMesh(mesh).boundaries).toMatchObject([
      { number: 1, edges: 2 },
      { number: 2, edges: 7 },
      { number: 7, edges: 3 },
    ]);
  });

  test("sections come in any order, among comments and sections of other kinds", () => {
    const { mesh, notes } = read(medit);
    expect([meshArea(mesh), notes]).toEqual([1, []]);
    expect(mesh.regions).toEqual([{ number: 8, members: Int32Array.of(1) }]);
  });

  test("a missing End is noted", () => {
    expect(read(medit.replace("End", "")).notes).toEqual([expect.stringContaining("no End keyword")]);
  });

  test("second-order triangles keep their curvature", () => {
    const vertices = "Vertices 6  0 0 0  2 0 0  0 2 0  1 -0.75 0  1 1 0  0 1 0";
    const { mesh } = read(`MeshVersionFormatted 2 Dimension 2 ${vertices} TrianglesP2 1  1 2 3 4 5 6 0 End`);
    expect(meshArea(mesh)).toBeCloseTo(2 + (2 / 3) * 2 * 0.75, 14);
  });

  test.each([
    ["Quadrilaterals 0", "Tetrahedra 1\n1 2 3 4 0", /line 13: The mesh is 3D/],
    ["Triangles 2", "Triangles 1", /line 6: Expected a keyword/],
    ["1 2 3 0", "0 1 2 0", /line 5: An element uses node 0/],
    ["Dimension 2", "", /no Dimension section/],
  ])("%j changed to %j is refused", (from, to, message) => {
    expect(() => read(medit.replace(from, to))).toThrow(message);
  });
});

describe("any format", () => {
  test.each([
    ["", "is empty"],
    ["x,y\n0,0\n", "not recognised"],
    ["$NOD\n0\n$ENDNOD\n", "Gmsh format 1.0"],
    [fixture("plate.geo"), "a Gmsh geometry, not a mesh"],
    [[1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0], "Binary Medit"],
    [Buffer.from(fixture("plate-4.1.msh").toString(), "latin1"), "line 9: The text is not in UTF-8"],
  ])("file %# that cannot be read is told so", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test.each(["plate-2.2.msh", "plate-4.1.msh", "tile-2.2.msh", "plate.mesh", "ring.msh"])(
    "%s reads the same however it was saved",
    (name) => {
      const text = fixture(name).toString();
      for (const save of savedOtherwise) expect(read(save(text))).toEqual(read(text));
    },
  );

  test.each(plates)("%s cut short is reported as truncated", (name) => {
    const bytes = fixture(name);
    fc.assert(
      fc.property(fc.integer({ min: "$MeshFormat".length, max: bytes.length - 2 }), (length) => {
        expect(() => read(bytes.subarray(0, length))).toThrow(/^m.msh, (line|byte) \d+: The file is truncated/);
      }),
      { numRuns: 200 },
    );
  });
});
