import { primarySize } from "../../fem/layout.js";
import { type Csr, groupByKey } from "../../linalg/csr.js";
import { oncePer } from "../../memo.js";
import type { Discretisation } from "../algebra/problem.js";

const boundaryEntries = oncePer((discretisation: Discretisation) => {
  const { constrained, free, fields } = discretisation;
  const split = primarySize(fields);
  const rowOf = new Int32Array(free.unknown.length).fill(-1);
  constrained.forEach((value, row) => (rowOf[value] = row));
  const [rows, columns, places]: number[][] = [[], [], []];
  discretisation.jacobian().eachEntry(
    (value) => rowOf[value] >= 0,
    (value, column, at) => {
      if (free.unknown[column] < 0 && column < split) return;
      rows.push(rowOf[value]);
      columns.push(column);
      places.push(at);
    },
  );
  const { rowCount, rowStart, columns: order } = groupByKey(Int32Array.from(rows), constrained.length);
  return {
    pattern: { rowCount, rowStart, columns: order.map((k) => columns[k]) },
    places: order.map((k) => places[k]),
  };
});

/** A copy of the Jacobian's constrained rows, without the columns of fixed values. A row may repeat a column. */
export function boundaryRows(discretisation: Discretisation): Csr {
  const { pattern, places } = boundaryEntries(discretisation);
  const jacobian = discretisation.jacobian().values;
  const values = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) values[i] = jacobian[places[i]];
  return { ...pattern, values };
}
