import { lazy } from "../../memo.js";

const collector = lazy((): (() => void) => {
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  return process.getBuiltinModule("node:vm").runInNewContext("gc");
});

export function collectGarbage(): void {
  collector()();
}
