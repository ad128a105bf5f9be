import { addTo, LANES, Real, SIZE } from "./lanes";

/** Adds a child's r × r update to the rows and columns `map` of an m × m front. */
export function extendAdd(front: usize, m: usize, update: usize, r: usize, map: usize): void {
  for (let j: usize = 0; j < r; j++) {
    const column = front + load<usize>(map + 4 * j) * m * SIZE;
    const source = update + j * r * SIZE;
    for (let i: usize = 0; i < r;) {
      const row = load<usize>(map + 4 * i);
      const at = column + row * SIZE;
      if (i + LANES <= r && load<usize>(map + 4 * (i + LANES - 1)) === row + LANES - 1) {
        addTo(at, v128.load(source + i * SIZE));
        i += LANES;
      } else {
        store<Real>(at, load<Real>(at) + load<Real>(source + i * SIZE));
        i++;
      }
    }
  }
}

/** Copies the trailing r × r block of an m × m front, its update to the parent. */
export function closeFront(front: usize, m: usize, r: usize, update: usize): void {
  for (let j: usize = 0; j < r; j++) {
    const source = front + ((m - r + j) * m + m - r) * SIZE;
    const target = update + j * r * SIZE;
    for (let i: usize = 0; i < r * SIZE; i += 16) v128.store(target + i, v128.load(source + i));
  }
}
