// Where an integrand is evaluated, and how its symbols are read from vectors.
import { oncePer } from "../../memo.js";
import type { Field, Layout } from "../layout.js";
import type { Rule } from "../quadrature.js";
import type { Space } from "../space.js";
import type { Integral } from "./form.js";
import { itemNodes, type Region } from "./region.js";
import { type FieldSymbol, symbolName } from "./symbols.js";
import { basisTable, type BasisTable } from "./tables.js";

/** Where an integrand is evaluated, and the layout of the vector in each slot. */
export interface Setting {
  readonly region: Region;
  readonly rule: Rule;
  readonly layoutOf: (slot: number) => Layout;
  readonly support?: Integral["support"];
}

/** One component of a field: the value at a node of an item is at start + stride·nodes[n·item + i]. */
export interface Gather {
  readonly nodes: Int32Array;
  readonly start: number;
  readonly stride: number;
}

/** The derivatives of each component among some symbols. */
export function byComponent(symbols: readonly FieldSymbol[]): FieldSymbol[][] {
  const groups = new Map<string, FieldSymbol[]>();
  for (const symbol of symbols) {
    const key = symbolName({ ...symbol, derivative: "" });
    groups.set(key, [...(groups.get(key) ?? []), symbol]);
  }
  return [...groups.values()];
}

export const fieldIn = ({ layoutOf }: Pick<Setting, "layoutOf">, { slot, field }: FieldSymbol): Field =>
  layoutOf(slot).fields[field];

export function tableFor(setting: Setting, symbols: readonly FieldSymbol[]): BasisTable {
  return basisTable(
    fieldIn(setting, symbols[0]).space.element,
    setting.rule,
    symbols.map(({ derivative }) => derivative),
  );
}

const nodesIn = oncePer((region: Region) => oncePer((space: Space) => itemNodes(region, space)));

export function gatherFor(setting: Setting, symbol: FieldSymbol): Gather {
  const { space, start, components } = fieldIn(setting, symbol);
  return { nodes: nodesIn(setting.region)(space), start: start + symbol.component, stride: components };
}

const nodeRange = oncePer((nodes: Int32Array): [number, number] => {
  let least = Infinity;
  let greatest = -Infinity;
  for (let k = 0; k < nodes.length; k++) {
    if (nodes[k] < least) least = nodes[k];
    if (nodes[k] > greatest) greatest = nodes[k];
  }
  return [least, greatest];
});

/** The range of a vector that some components lie in. */
export function spanOf(gathers: readonly Gather[]): { first: number; length: number } {
  let first = Infinity;
  let last = -Infinity;
  for (const { nodes, start, stride } of gathers) {
    const [least, greatest] = nodeRange(nodes);
    first = Math.min(first, start + stride * least);
    last = Math.max(last, start + stride * greatest);
  }
  return first <= last ? { first, length: last + 1 - first } : { first: 0, length: 0 };
}
