/** A typed array that grows with what is really read, so that no count in a file decides an allocation. */
export class NumberList<Values extends Int32Array | Float64Array> {
  length = 0;
  private readonly Storage: new (length: number) => Values;
  private storage: Values;

  constructor(Storage: new (length: number) => Values) {
    this.Storage = Storage;
    this.storage = new Storage(16);
  }

  push(value: number): void {
    if (this.length === this.storage.length) {
      const larger = new this.Storage(2 * this.length);
      larger.set(this.storage);
      this.storage = larger;
    }
    this.storage[this.length++] = value;
  }

  /** A view, valid until the next push. */
  values(): Values {
    return this.storage.subarray(0, this.length) as Values;
  }
}
