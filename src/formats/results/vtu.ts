import { oncePer } from "../../memo.js";
import { placeAll, type Placement } from "../../mesh/placement.js";
import { dataArray, geometryPiece, type Piece, unstructuredGrid, VTK_TYPE, withZeroZ } from "./vtk-xml.js";
import { escapeXml } from "../text/xml.js";

export interface VtuGrid {
  readonly degree: number;
  /** x and y of each node. */
  readonly points: Float64Array;
  /** The nodes of each cell in VTK's Lagrange order: corners, then each side in turn, then the interior. */
  readonly cellNodes: Int32Array;
}

export interface VtuField {
  readonly name: string;
  readonly components: 1 | 2;
  /** Node by node, with the components of a node together. */
  readonly values: Float64Array;
  /** Set if there is one value for each cell instead. */
  readonly isByCell?: boolean;
}

/** With a placement the points are moved, and the file says how. */
type Writer = (fields: readonly VtuField[], time: number, placement?: Placement) => Uint8Array;

/** A function that makes the VTU file of one frame. A grid is encoded once, for all frames. */
export const vtuWriter: (grid: VtuGrid) => Writer = oncePer(writerOn);

function writerOn(grid: VtuGrid): Writer {
  const { degree, points, cellNodes } = grid;
  const nodesPerCell = ((degree + 1) * (degree + 2)) / 2;
  const pointCount = points.length / 2;
  const cellCount = cellNodes.length / nodesPerCell;
  if (!Number.isInteger(cellCount)) throw new RangeError(`Cells of degree ${degree} need ${nodesPerCell} nodes each.`);

  const cellType =
    degree === 1 ? VTK_TYPE.triangle : degree === 2 ? VTK_TYPE.quadraticTriangle : VTK_TYPE.lagrangeTriangle;
  const offsets = new Int32Array(cellCount).map((_, cell) => (cell + 1) * nodesPerCell);
  const types = new Uint8Array(cellCount).fill(cellType);
  const geometry = geometryPiece(points, cellNodes, offsets, types);

  return (fields, time, placement) =>
    unstructuredGrid([
      "<FieldData>\n",
      ...dataArray('type="Float64" Name="TimeValue" NumberOfTuples="1"', Float64Array.of(time)),
      ...(placement
        ? dataArray(
            'type="Float64" Name="Placement" NumberOfTuples="4"',
            Float64Array.of(placement.cos, placement.sin, ...placement.shift),
          )
        : []),
      "</FieldData>\n",
      placement ? geometryPiece(placeAll(placement, points), cellNodes, offsets, types) : geometry,
      "<PointData>\n",
      ...fields.flatMap((field) => (field.isByCell ? [] : fieldArray(field, pointCount))),
      "</PointData>\n",
      ...(fields.some(({ isByCell }) => isByCell)
        ? [
            "<CellData>\n",
            ...fields.flatMap((field) => (field.isByCell ? fieldArray(field, cellCount) : [])),
            "</CellData>\n",
          ]
        : []),
      "</Piece>\n",
    ]);
}

function fieldArray({ name, components, values }: VtuField, pointCount: number): Piece[] {
  if (values.length !== components * pointCount) {
    throw new RangeError(`The field "${name}" has ${values.length} values, not ${components * pointCount}.`);
  }
  const attributes = `type="Float64" Name="${escapeXml(name)}"`;
  // ParaView treats only fields of three components as vectors.
  return components === 1
    ? dataArray(attributes, values)
    : dataArray(`${attributes} NumberOfComponents="3"`, withZeroZ(values));
}
