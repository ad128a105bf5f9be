// Dense kernels of the multifrontal LU. A panel eliminates s unknowns from a front with r further rows:
//
//     | D  B |     N = −D⁻¹     Z = N B     E ← E + C Z
//     | C  E |
//
// N and C are stored in strips: STRIP rows of column 0, then of column 1, and so on, then the next STRIP rows.
// Z is stored by rows. All three are padded with zeros to whole strips. Sizes named "bytes" or "stride" are in bytes.

export { clear } from "./frontal/lanes";
export { closeFront, extendAdd } from "./frontal/fronts";
export { addProduct, eliminate } from "./frontal/eliminate";
export { substituteBackward, substituteForward } from "./frontal/substitute";
