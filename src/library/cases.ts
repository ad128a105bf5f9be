// The arguments of the calls that run a case.
import type { Signature } from "../arguments/rule.js";
import * as is from "../arguments/values.js";

const shared = { set: is.named(is.anything), schemes: is.named(is.anything) };
const bytes = is.kind("a Uint8Array", (value) => value instanceof Uint8Array);

export const SOLVE_CASE: Signature = {
  text: is.text,
  options: is.settings({ ...shared, files: is.named(is.either(is.text, bytes)), onStep: is.callable }),
};

export const RUN_CASE: Signature = {
  pathOrName: is.text,
  options: is.settings({ ...shared, out: is.text, resume: is.flag }),
};
