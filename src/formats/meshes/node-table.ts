import { InputError } from "../../errors.js";
import { checkNodeCount } from "../../mesh/limits.js";
import { NumberList } from "../text/number-list.js";

/** A file's node tags, which are keys in any order and with any gaps, and the index that each was given. */
export class NodeTable {
  readonly xy: NumberList<Float64Array> = new NumberList(Float64Array);
  readonly z: NumberList<Float64Array> = new NumberList(Float64Array);
  /** Empty for a format that does not mark nodes. */
  readonly markers: NumberList<Float64Array> = new NumberList(Float64Array);
  count = 0;
  private firstTag = 0;
  /** Made only when the tags stop being consecutive, which in most files they never do. */
  private indices: Map<number, number> | undefined;

  /** Gives a tag the next index. Its coordinates may follow later, in the same order. */
  addTag(tag: number): void {
    checkNodeCount(this.count + 1);
    if (this.count === 0) this.firstTag = tag;
    if (!this.indices && tag !== this.firstTag + this.count) {
      this.indices = new Map();
      for (let i = 0; i < this.count; i++) this.indices.set(this.firstTag + i, i);
    }
    if (this.indices?.has(tag)) throw new InputError(`Node ${tag} is defined twice. Give each node its own number.`);
    this.indices?.set(tag, this.count);
    this.count++;
  }

  addCoordinates(x: number, y: number, z: number): void {
    this.xy.push(x);
    this.xy.push(y);
    this.z.push(z);
  }

  /** −1 for a tag that the file has not defined. */
  find(tag: number): number {
    const index = this.indices ? (this.indices.get(tag) ?? -1) : tag - this.firstTag;
    return index >= 0 && index < this.count ? index : -1;
  }

  indexOf(tag: number): number {
    const index = this.find(tag);
    if (index >= 0) return index;
    throw new InputError(`An element uses node ${tag}, which the file has not defined. Export the mesh again.`);
  }
}
