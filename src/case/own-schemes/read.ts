import type { Problem } from "../../correction/algebra/problem.js";
import type { Scheme } from "../../correction/algebra/scheme.js";
import { suggest } from "../../suggest.js";
import type { Scope } from "../document/scope.js";
import { guarded, type Refusal } from "./guard.js";
import { shapeFault, thrownText } from "./shape.js";

/** For each option that a case gives, what reads it and marks it as used. */
export type OptionReaders = ReadonlyMap<string, () => unknown>;

/** The scheme of a name that is not built in. */
export function readOwnScheme<P>(
  name: string,
  builtIn: readonly string[],
  readers: OptionReaders,
  scope: Scope,
): Scheme<P> {
  const own = scope.ownSchemes.get(name);
  if (!own) throw scope.document.error(["scheme", "name"], unknownName(name, [...builtIn, ...scope.ownSchemes.keys()]));

  const asked = new Set<string>();
  const refusal: Refusal = (text, cause) => {
    const absent = [...asked].filter((option) => !readers.has(option));
    const hint = absent.length > 0 ? ` The scheme reads ${absent.join(" and ")}, which the case does not give.` : "";
    const error = scope.document.error(["scheme", "name"], `"${name}" in ${own.placeOf(cause)}: ${text}${hint}`);
    return Object.assign(error, { cause });
  };

  // An option counts as used once it is read, so that a misspelt one gets a note.
  const values = new Map<string, unknown>();
  let caseFault: unknown;
  const read = (option: string): unknown => {
    asked.add(option);
    try {
      if (!values.has(option)) values.set(option, readers.get(option)?.());
    } catch (error) {
      caseFault = error;
      throw error;
    }
    return values.get(option);
  };
  const options = new Proxy(Object.fromEntries(readers), {
    get: (_, option) => (typeof option === "string" ? read(option) : undefined),
  });

  let made: unknown = own.definition;
  try {
    if (typeof own.definition === "function") made = own.definition(options as never);
  } catch (error) {
    throw caseFault ?? refusal(`the function failed: ${thrownText(error)}`, error);
  }
  // A function's scheme takes the function's name, so it need not state one.
  const isObject = typeof made === "object" && made !== null && !(made instanceof Promise) && !Array.isArray(made);
  const named = isObject ? { ...(made as object), name } : made;
  const fault = shapeFault(named);
  if (fault) throw refusal(`the function returned no scheme. ${fault}`);

  const scheme = named as Scheme<Problem>;
  const isOverridden = readers.has("corrections") && !asked.has("corrections");
  const corrections = isOverridden ? Number(read("corrections")) : scheme.corrections;
  return guarded({ ...scheme, corrections }, refusal) as Scheme<unknown>;
}

function unknownName(name: string, known: readonly string[]): string {
  const choices = known.map((one) => `"${one}"`).join(", ");
  const remedy =
    "A scheme of your own needs --load FILE.js (in the library, `schemes`) each time it is run or resumed.";
  return `must be one of ${choices}, not ${JSON.stringify(name)}.${suggest(name, known)} ${remedy}`;
}
