import type { Space } from "../../src/fem/space.js";
import { storedSpace } from "../../src/fem/stored-space.js";
import { readVtu, readVtuGrid } from "../../src/formats/results/vtu-read.js";
import { axisymmetric } from "../../src/mesh/axis.js";
import type { Frame, NodalValues } from "../model.js";

/** Each frame also keeps the fields derived from it, which may be several times its size. */
const KEPT = { frames: 16, bytes: 32e6 };

/** Decodes field files, and keeps the frames that were used last. */
export class Frames {
  readonly #kept: Map<string, { frame: Frame; bytes: number }> = new Map();
  #last?: { geometry: string; space: Space };

  async get(file: string, time: number, read: () => Promise<string>, isAxisymmetric: boolean = false): Promise<Frame> {
    const entry = this.#kept.get(file) ?? this.#decode(await read(), time, isAxisymmetric);
    this.#kept.delete(file);
    this.#kept.set(file, entry);
    let bytes = [...this.#kept.values()].reduce((sum, kept) => sum + kept.bytes, 0);
    for (const [name, oldest] of this.#kept) {
      if (name === file || (bytes <= KEPT.bytes && this.#kept.size <= KEPT.frames)) break;
      this.#kept.delete(name);
      bytes -= oldest.bytes;
    }
    return entry.frame;
  }

  #decode(text: string, time: number, isAxisymmetric: boolean): { frame: Frame; bytes: number } {
    const { geometry, fields, placement } = readVtu(text);
    if (this.#last?.geometry !== geometry) {
      const plane = storedSpace(readVtuGrid(geometry));
      this.#last = { geometry, space: isAxisymmetric ? { ...plane, mesh: axisymmetric(plane.mesh) } : plane };
    }
    const { space } = this.#last;
    if (fields.length === 0) throw new Error("it holds no field");

    // The last stage has the plain names.
    const byStage = new Map<number, Map<string, NodalValues>>();
    const ofCells = fields.filter(({ isByCell, values }) => isByCell && values.length === space.mesh.cellCount);
    const indicator = ofCells.find(({ name }) => name === "indicator");
    const addedViscosity = ofCells.filter(({ name }) => name.startsWith("added_viscosity"));
    for (const field of fields.filter((one) => !ofCells.includes(one))) {
      const { name, components, values } = field;
      if (values.length !== components * space.nodeCount) throw new Error(`the field "${name}" does not fit the mesh`);
      const [, plain = name, stage = Infinity] = /^(.*)_stage(\d+)$/s.exec(name) ?? [];
      byStage.set(Number(stage), (byStage.get(Number(stage)) ?? new Map()).set(plain, field));
    }
    const last = byStage.get(Infinity) ?? new Map<string, NodalValues>();
    const fluid = last.get("fluid")?.values;
    last.delete("fluid");
    // A carried scalar may have fewer stages than its flow, or more. Those that a field lacks show its last.
    const stages = [...byStage].sort(([a], [b]) => a - b).map(([, stage]) => new Map([...last, ...stage]));
    return {
      frame: { time, space, placement, stages, fluid, indicator, addedViscosity },
      bytes: fields.reduce((sum, { values }) => sum + values.byteLength, 0),
    };
  }
}
