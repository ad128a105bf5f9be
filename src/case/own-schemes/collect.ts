import { InputError } from "../../errors.js";
import { EQUATIONS } from "../equations/registry.js";
import type { OwnScheme, OwnSchemes, SchemeDefinition } from "./definition.js";
import { shapeFault } from "./shape.js";

/** The exports of a file, or the `schemes` of a call to the library. */
export interface SchemeModule {
  readonly exports: Readonly<Record<string, unknown>>;
  readonly placeOf: OwnScheme["placeOf"];
}

/** Checks that every export is a scheme or a function, and that no name is taken twice. */
export function collectSchemes(modules: readonly SchemeModule[]): OwnSchemes {
  const builtIn = Object.values(EQUATIONS).flatMap(({ schemes }) => schemes);
  const found = new Map<string, OwnScheme>();
  for (const { exports, placeOf } of modules) {
    const refusal = (text: string): InputError => new InputError(`${placeOf()}: ${text}`);
    for (const [key, value] of Object.entries(exports)) {
      const fault = typeof value === "function" ? undefined : shapeFault(value);
      if (fault) throw refusal(`"${key}" is not a scheme. ${fault} Export only schemes, and functions that make one.`);
      const definition = value as SchemeDefinition;
      const name = schemeName(key, definition);
      if (!name) throw refusal("the default export is a function without a name. Name it after its scheme.");
      if (builtIn.includes(name)) throw refusal(`"${name}" is the name of a built-in scheme. Choose another.`);
      const earlier = found.get(name);
      if (earlier && earlier.definition !== definition)
        throw refusal(`another scheme in ${earlier.placeOf()} is also named "${name}". Rename one of them.`);
      found.set(name, { definition, placeOf });
    }
  }
  return found;
}

/** The `schemes` of a call to the library. */
export function givenSchemes(exports: SchemeModule["exports"] = {}): OwnSchemes {
  return collectSchemes([{ exports, placeOf: () => "the option `schemes`" }]);
}

/** A function is named as the built-in ones are: savDdc makes "sav-ddc". */
function schemeName(key: string, definition: SchemeDefinition): string {
  if (typeof definition !== "function") return definition.name;
  const identifier = key === "default" ? definition.name : key;
  return identifier === "default" ? "" : identifier.replaceAll(/(?<=[a-z\d])(?=[A-Z])/g, "-").toLowerCase();
}
