import { equals, type Expression } from "../../expression/expression.js";
import { maxNorm } from "../../linalg/vector.js";
import { type Binary, workspace } from "../../linalg/workspace.js";
import { oncePer } from "../../memo.js";
import type { Field, Layout } from "../layout.js";
import type { Rule } from "../quadrature.js";
import type { Space } from "../space.js";
import { binary } from "./batches.wasm.js";
import type { Given, Integral } from "./form.js";
import { BATCH, compilePointwise, ROW_BYTES } from "./pointwise.js";
import { itemNodes, type Region } from "./region.js";
import { type FieldSymbol, symbolName, symbolsOf, TEST, UNKNOWN } from "./symbols.js";
import { basisTable, type BasisTable, inStrips, transposed, wholeStrips } from "./tables.js";

interface BatchKernel {
  evaluate(plan: number, batch: number): void;
  addIntegrals(plan: number, first: number, end: number, weight: number): void;
  integrateBlock(plan: number, block: number): void;
}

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

/** Factors on the reference cell, and the functions that they are integrated against. */
export interface Output {
  readonly tests: BasisTable;
  /** One for each derivative in `tests` or, with trial functions, for each pair of derivatives. */
  readonly factors: readonly Expression[];
  /** Where the integrals are added, or else the trial functions of a block of a matrix. */
  readonly target: Gather | BasisTable;
}

/** The integers in the kernel's record of a plan, and in that of a component. */
const HEADER = 7;
const RECORD = 10;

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
function spanOf(gathers: readonly Gather[]): { first: number; length: number } {
  let first = Infinity;
  let last = -Infinity;
  for (const { nodes, start, stride } of gathers) {
    const [least, greatest] = nodeRange(nodes);
    first = Math.min(first, start + stride * least);
    last = Math.max(last, start + stride * greatest);
  }
  return first <= last ? { first, length: last + 1 - first } : { first: 0, length: 0 };
}

/** A compiled integrand with its tables, its items' data and room for its vectors, in a kernel's memory. */
export class Plan {
  /** After `integrateBlock`: the entry for test function i and trial function j is at BATCH·(n·j + i), by item. */
  readonly local: Float64Array;
  /** The first item and the end of each run of batches that are not passed over. */
  ranges: (readonly [first: number, end: number])[];
  readonly #reload?: () => void;
  readonly #kernel: BatchKernel;
  readonly #address: number;
  readonly #firstOutput: number;
  readonly #scratch: Float64Array;
  readonly #timeAt: number;
  /** The part of each slot's vector that it reads and, as the slot `TEST`, of the vector that it adds to. */
  readonly #copies: ReadonlyMap<number, { readonly first: number; readonly values: Float64Array }>;

  constructor(setting: Setting, outputs: readonly Output[]) {
    const { region, rule } = setting;
    const points = rule.weights.length;
    const batches = Math.ceil(region.count / BATCH);
    const groups = byComponent(symbolsOf(...outputs.flatMap(({ factors }) => factors)));

    let rows = 0;
    const takeRows = (count: number): number => (rows += wholeStrips(count * points)) - wholeStrips(count * points);
    const records = [
      ...groups.map((symbols) => {
        const table = tableFor(setting, symbols);
        return {
          slot: symbols[0].slot,
          table,
          strips: inStrips(table),
          row: takeRows(symbols.length),
          target: gatherFor(setting, symbols[0]),
        };
      }),
      ...outputs.map(({ tests, factors, target }) => ({
        slot: TEST,
        table: tests,
        strips: inStrips(transposed(tests)),
        row: takeRows(factors.length),
        target,
      })),
    ];
    const pointwise = compilePointwise({
      rule,
      rows,
      inputs: new Map(
        groups.flatMap((symbols, i) =>
          symbols.map((symbol, a) => [symbolName(symbol), records[i].row + a * points] as const),
        ),
      ),
      outputs: outputs
        .flatMap(({ factors }, i) =>
          factors.map((expression, a) => ({ expression, row: records[groups.length + i].row + a * points })),
        )
        .filter(({ expression }) => !equals(expression, 0)),
    });

    const gathersIn = (slot: number): Gather[] =>
      records.flatMap(({ slot: own, target }) => (own === slot && "nodes" in target ? [target] : []));
    const spans = new Map(
      Array.from(new Set(records.map(({ slot }) => slot)), (slot) => [slot, spanOf(gathersIn(slot))]),
    );
    const offsetLists = records.map(({ table, target }) =>
      "nodes" in target ? itemOffsets(target.nodes)(table.columns, target.stride) : undefined,
    );
    const offsets = [...new Set(offsetLists)].filter((list) => list !== undefined);
    const trials = records.map(({ target }) => ("values" in target ? transposed(target).values : new Float64Array(0)));
    const tables = [...records.map(({ strips }) => strips), ...trials];
    const widest = Math.max(1, ...records.flatMap(({ table }) => [table.rows, table.columns]));
    const lengthOf = (arrays: Iterable<{ length: number }>): number =>
      [...arrays].reduce((sum, { length }) => sum + length, 0);

    const { kernel, arrays } = workspace(
      binary as Binary<BatchKernel>,
      {
        scratch: [Float64Array, pointwise.scratchLength],
        nodal: [Float64Array, BATCH * (widest + 2)],
        local: [
          Float64Array,
          BATCH *
            (2 +
              Math.max(
                0,
                ...records.map(({ table, target }) => ("values" in target ? table.columns * target.columns : 0)),
              )),
        ],
        plan: [Int32Array, HEADER + RECORD * records.length],
        tables: [Float64Array, lengthOf(tables)],
        offsets: [Int32Array, lengthOf(offsets)],
        itemData: [Float64Array, BATCH * batches * pointwise.itemData.length],
        vectors: [Float64Array, lengthOf(spans.values())],
      },
      (memory, { scratch }) => ({ batches: { integrand: pointwise.instantiate(memory, scratch) } }),
    );

    const tableAt = packInto(arrays.tables, tables);
    const offsetsAt = packInto(arrays.offsets, offsets);
    const kinds = pointwise.itemData.length;
    const load = (values: Float64Array, kind: number): void => {
      for (let item = 0; item < BATCH * batches; item++) {
        arrays.itemData[(item - (item % BATCH)) * kinds + BATCH * kind + (item % BATCH)] =
          values[Math.min(item, region.count - 1)];
      }
    };
    pointwise.itemData.forEach(load);
    const { support } = setting;
    this.#reload =
      support &&
      (() => {
        pointwise.itemData.forEach((values, kind) => support.includes(values) && load(values, kind));
        this.ranges = supportedRanges(support);
      });
    let used = 0;
    this.#copies = new Map(
      Array.from(spans, ([slot, { first, length }]) => [
        slot,
        { first, values: arrays.vectors.subarray(used, (used += length)) },
      ]),
    );

    const recordAt = (i: number): number => arrays.plan.byteOffset + 4 * (HEADER + RECORD * i);
    const { scratch, nodal, itemData, local } = arrays;
    arrays.plan.set([
      scratch.byteOffset,
      nodal.byteOffset,
      itemData.byteOffset,
      ROW_BYTES * kinds,
      ...[0, groups.length, records.length].map(recordAt),
    ]);
    records.forEach(({ slot, table, row, target }, i) => {
      const common = [table.columns, tableAt[i], scratch.byteOffset + ROW_BYTES * row, table.rows];
      const { first = 0, values = local } = this.#copies.get(slot) ?? {};
      const record =
        "nodes" in target
          ? [
              values.byteOffset + 8 * (target.start - first),
              offsetsAt[offsets.indexOf(offsetLists[i] as Int32Array)],
              ...common,
            ]
          : [local.byteOffset, 0, ...common, tableAt[records.length + i], target.columns, target.rows / points, points];
      arrays.plan.set(record, HEADER + RECORD * i);
    });

    this.local = local;
    this.ranges = [[0, region.count]];
    this.#kernel = kernel;
    this.#address = arrays.plan.byteOffset;
    this.#firstOutput = recordAt(groups.length);
    this.#scratch = scratch;
    this.#timeAt = pointwise.timeAt;
  }

  /** Sets the time, and the vector of each slot that the integrand reads. */
  setState(time: number, u?: Float64Array, given: Given = []): this {
    this.#scratch[this.#timeAt] = time;
    this.#reload?.();
    for (const [slot, { first, values }] of this.#copies) {
      const source = slot === UNKNOWN ? u : given[slot - 1];
      if (source) values.set(source.subarray(first, first + values.length));
    }
    return this;
  }

  /** target += weight·integrals */
  addIntegrals(target: Float64Array, weight: number): void {
    const copy = this.#copies.get(TEST);
    if (!copy || this.ranges.length === 0) return;
    copy.values.set(target.subarray(copy.first, copy.first + copy.values.length));
    for (const [first, end] of this.ranges) this.#kernel.addIntegrals(this.#address, first, end, weight);
    target.set(copy.values, copy.first);
  }

  evaluate(batch: number): void {
    this.#kernel.evaluate(this.#address, batch);
  }

  /** Fills `local` with one output's matrices, for the batch that was last evaluated. */
  integrateBlock(output: number): void {
    this.#kernel.integrateBlock(this.#address, this.#firstOutput + 4 * RECORD * output);
  }
}

function supportedRanges(support: readonly Float64Array[]): [number, number][] {
  const count = support[0].length;
  const ranges: [number, number][] = [];
  for (let first = 0; first < count; first += BATCH) {
    const end = Math.min(first + BATCH, count);
    if (support.every((values) => maxNorm(values, first, end) === 0)) continue;
    const last = ranges.at(-1);
    if (last && last[1] === first) last[1] = end;
    else ranges.push([first, end]);
  }
  return ranges;
}

/** Byte offsets by batch, node and item. The last batch is filled up with the last item. */
const itemOffsets = oncePer((nodes: Int32Array) => {
  const known = new Map<number, Int32Array>();
  return (n: number, stride: number): Int32Array => {
    const count = nodes.length / n;
    const offsets = known.get(stride) ?? new Int32Array(n * BATCH * Math.ceil(count / BATCH));
    for (let item = 0; !known.has(stride) && n * item < offsets.length; item++) {
      const from = n * Math.min(item, count - 1);
      const to = n * (item - (item % BATCH)) + (item % BATCH);
      for (let i = 0; i < n; i++) offsets[to + BATCH * i] = 8 * stride * nodes[from + i];
    }
    known.set(stride, offsets);
    return offsets;
  };
});

/** Copies arrays one after the other, and returns the address of each. */
function packInto(target: Float64Array | Int32Array, parts: readonly ArrayLike<number>[]): number[] {
  let used = 0;
  return parts.map((part) => {
    target.set(part, used);
    used += part.length;
    return target.byteOffset + target.BYTES_PER_ELEMENT * (used - part.length);
  });
}
