import { Partition } from "../linalg/partition.js";
import { edgeNodes, type Space } from "./space.js";

function tie(space: Space, periodicPairs: Int32Array): Partition {
  const sets = new Partition(space.nodeCount);
  for (let k = 0; k < periodicPairs.length; k += 2) {
    const image = edgeNodes(space, periodicPairs[k + 1]).reverse();
    edgeNodes(space, periodicPairs[k]).forEach((node, i) => sets.join(node, image[i]));
  }
  return sets;
}

/** For each node, the least node that periodicity makes equal to it. The edges come in pairs. */
export function periodicLeaders(space: Space, periodicPairs: Int32Array): Int32Array {
  return tie(space, periodicPairs).leaders();
}

/** For each node, the least node of its connected piece of the domain. */
export function connectedPieces(space: Space, periodicPairs: Int32Array): Int32Array {
  const sets = tie(space, periodicPairs);
  const { cellNodes, element } = space;
  for (let first = 0; first < cellNodes.length; first += element.size)
    for (let i = 1; i < element.size; i++) sets.join(cellNodes[first + i], cellNodes[first]);
  return sets.leaders();
}
