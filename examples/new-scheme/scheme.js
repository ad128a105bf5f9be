// A new scheme, as a paper would state it. With the artificial viscosity α, the step k and a parameter θ < 1:
//
//     low(u)  = ((uⁿ⁺¹ − uⁿ)/k, v) + (A(uⁿ⁺¹) − f, v) + α(∇(uⁿ⁺¹ − θuⁿ), ∇v)
//     high(u) = (BDF3 u, v)        + (A(uⁿ⁺¹) − f, v)
//
// With α = O(k), each correction should gain one order, up to 3. A case names it "euler-to-bdf3", after the function.
import { mix } from "defcor";

export function eulerToBdf3({ artificialViscosity: alpha, theta = 0 }) {
  return {
    corrections: 2,
    low: (f, u) => [f.mass(u.bdf(1)), f.spatial(u.next), f.diffusion(alpha, mix([1, u.next], [-theta, u.previous]))],
    high: (f, u) => [f.mass(u.bdf(3)), f.spatial(u.next)],
  };
}
