import { describePart } from "../mesh/describe.js";
import type { Extreme, MeshQuality } from "../mesh/quality.js";
import { type MeshSummary, summariseMesh } from "../mesh/summary.js";
import { loadMeshFile } from "../node/inputs/load-mesh.js";
import { counted, significant } from "./format.js";
import { columns, print, tell } from "./terminal.js";

/** `defcor mesh info`: describes a mesh file on standard output, with the reader's notes on standard error. */
export async function meshInfo(file: string, options: { json?: boolean }): Promise<void> {
  const { mesh, format, notes } = await loadMeshFile(file);
  const summary = summariseMesh(mesh);
  for (const note of notes) tell(`Note: ${note}`);
  print(options.json ? JSON.stringify({ format, ...summary }, null, 2) : table(format, summary));
}

function table(format: string, summary: MeshSummary): string {
  const brief = (value: number): number => Number(value.toPrecision(10));
  const range = ([from, to]: readonly [number, number]): string => `[${brief(from)}, ${brief(to)}]`;
  const including = (count: number, kind: string): string => (count > 0 ? ` (${count} ${kind})` : "");
  const rows = [
    ["Format", format],
    ["Vertices", `${summary.vertices}`],
    ["Triangles", `${summary.triangles}`],
    ["Edges", `${summary.edges}${including(summary.curvedEdges, "curved")}`],
    ["Boundary edges", `${summary.boundaryEdges}${including(summary.untaggedEdges, "untagged")}`],
    ["Area", `${brief(summary.area)}`],
    ["Extent", `x in ${range(summary.extent.x)}, y in ${range(summary.extent.y)}`],
    ...qualityRows(summary.quality),
    ...summary.boundaries.map((part) => [
      "Boundary",
      `${describePart(part)}: ${counted(part.edges, "edge")}, length ${significant(part.length)}`,
    ]),
    ...summary.periodic.map(({ shift, edges, boundaries }) => {
      const sides = boundaries.length > 0 ? `, on ${boundaries.map((label) => `"${label}"`).join(", ")}` : "";
      return ["Periodic", `${counted(edges, "edge")} shifted by (${shift.map(brief).join(", ")})${sides}`];
    }),
    ...summary.regions.map((part) => ["Region", `${describePart(part)}: ${counted(part.triangles, "triangle")}`]),
  ];
  return columns(rows, "");
}

function qualityRows(quality: MeshQuality): string[][] {
  const row = (title: string, { value, at }: Extreme, unit: string = ""): string[] => [
    title,
    `${significant(value, 4)}${unit} at (${at.map((coordinate) => significant(coordinate, 5)).join(", ")})`,
  ];
  return [
    row("Least angle", quality.leastAngle, "°"),
    row("Greatest angle", quality.greatestAngle, "°"),
    row("Least size", quality.leastSize),
    row("Greatest size", quality.greatestSize),
    ...(quality.leastJacobianRatio ? [row("Jacobian ratio", quality.leastJacobianRatio)] : []),
  ];
}
