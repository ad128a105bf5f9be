import { suggest } from "../../../suggest.js";
import { isTable, type Key } from "../../document/key.js";
import { Formula } from "../../document/schema.js";
import type { Scope } from "../../document/scope.js";
import type { BySpecies, ReactionSpec } from "./schema.js";

const MAX_SPECIES = 20;

export function readSpeciesNames({ physics: { species = ["u"] } }: ReactionSpec, scope: Scope): readonly string[] {
  const refuse = (text: string): Error => scope.document.error(["physics", "species"], text);
  if (species.length < 1 || species.length > MAX_SPECIES) throw refuse(`give from 1 to ${MAX_SPECIES} names.`);
  for (const [i, name] of species.entries()) {
    if (!/^\p{L}[\p{L}\p{N}_]*$/u.test(name))
      throw refuse(`"${name}" must be a letter followed by letters, digits or underscores.`);
    const isTaken =
      scope.defines(name) || species.indexOf(name) < i || /^(velocity|pressure|fluid|indicator)$|_stage\d+$/.test(name);
    if (isTaken) throw refuse(`the name ${name} is taken. Choose another.`);
  }
  return species;
}

/** The value of each species. It is undefined for one that a table leaves out. */
export function optionalPerSpecies<Value>(
  given: BySpecies<Value> | undefined,
  names: readonly string[],
  key: Key,
  scope: Scope,
): (Value | undefined)[] {
  if (!isTable(given) || given instanceof Formula) return names.map(() => given as Value | undefined);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const advice = suggest(stray, names) || ` physics.species names ${names.join(", ")}.`;
    throw scope.document.error([...key, stray], `there is no such species.${advice}`);
  }
  return names.map((name) => (Object.hasOwn(given, name) ? (given[name] as Value) : undefined));
}

/** The same, for a key at which every species needs a value. */
export function requiredPerSpecies<Value>(
  given: BySpecies<Value>,
  names: readonly string[],
  key: Key,
  scope: Scope,
): Value[] {
  return optionalPerSpecies(given, names, key, scope).map((value, c) => {
    if (value === undefined) throw scope.document.error([...key, names[c]], "missing. Give it for every species.");
    return value;
  });
}
