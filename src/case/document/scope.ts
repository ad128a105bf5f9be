import { type Describer, subtableDescriber } from "./document.js";
import { constant, variable, zero, type Expression } from "../../expression/expression.js";
import { parseExpression, type Names } from "../../expression/parse.js";
import { tokenise } from "../../expression/tokens.js";
import type { OwnSchemes } from "../own-schemes/definition.js";
import { formatKey, type Key } from "./key.js";
import { finite, type Range } from "./ranges.js";
import { Formula } from "./schema.js";
import type { Variation } from "./variation.js";

const RESERVED: ReadonlyMap<string, string> = new Map([
  ["pi", "3.14159…"],
  ["x", "a coordinate"],
  ["y", "a coordinate"],
  ["t", "the time"],
  ["dt", "the time step"],
  ["h", "the cell size"],
]);
const MAX_CONSTANTS = 1000;

export interface ScopeOptions {
  readonly constants: Readonly<Record<string, Formula>>;
  /** Names that the equation gives to values of the case, such as nu. */
  readonly parameters: Readonly<Record<string, Formula>>;
  readonly isSteady: boolean;
  readonly ownSchemes?: OwnSchemes;
  readonly variation?: Variation;
  /** The whole case, if this is the scope of a part. */
  readonly whole?: Describer;
}

/** Evaluates the formulas of one case with its constants, and collects the notes on it. */
export class Scope {
  readonly document: Describer;
  readonly isSteady: boolean;
  /** Warnings for the user that do not stop the run. */
  readonly notes: Set<string>;
  readonly #options: ScopeOptions;
  readonly #values: Map<string, Expression> = new Map([["pi", constant(Math.PI)]]);
  readonly #definitions: ReadonlyMap<string, Formula>;

  constructor(document: Describer, options: ScopeOptions, notes: Set<string> = new Set()) {
    const { constants, parameters, isSteady } = options;
    this.#options = options;
    this.notes = notes;
    this.document = document;
    this.isSteady = isSteady;
    this.#checkNames(constants, parameters);
    this.#definitions = new Map(Object.entries({ ...parameters, ...constants }));
    for (const name of this.#definitions.keys()) this.#define(name, []);
  }

  /** The scope of a part of the case, as `subtableDescriber` takes it, with further parameters. */
  within(prefix: Key, local: readonly string[], more: ScopeOptions["parameters"] = {}): Scope {
    const parameters = { ...this.#options.parameters, ...more };
    return new Scope(
      subtableDescriber(this.document, prefix, local),
      { ...this.#options, parameters, whole: this.whole },
      this.notes,
    );
  }

  /** The same with another value of a constant, and with notes of its own. */
  withConstant(name: string, value: number): Scope {
    const constants = { ...this.#options.constants, [name]: new Formula(value) };
    return new Scope(this.document, { ...this.#options, constants });
  }

  /** The same with a variation, and with notes of its own. */
  varied(variation: Variation): Scope {
    return new Scope(this.document, { ...this.#options, variation });
  }

  get whole(): Describer {
    return this.#options.whole ?? this.document;
  }

  get variation(): Variation {
    return this.#options.variation ?? {};
  }

  /** The schemes that the case may name beside the built-in ones. */
  get ownSchemes(): OwnSchemes {
    return this.#options.ownSchemes ?? new Map();
  }

  /** The constants, as names for a form. */
  get constants(): Names {
    return this.#values;
  }

  isConstant(name: string): boolean {
    return Object.hasOwn(this.#options.constants, name);
  }

  defines(name: string): boolean {
    return RESERVED.has(name) || this.#definitions.has(name);
  }

  note(key: Key, text: string): void {
    this.notes.add(this.document.describe(key, text));
  }

  number(formula: Formula, range: Range = finite): number {
    const expression = this.expression(formula, []);
    let value = expression.kind === "constant" ? expression.value : NaN;
    // "0.3/0.1" is meant to be 3.
    if (range.isWhole && Math.abs(value - Math.round(value)) < 1e-12 * value) value = Math.round(value);
    if (range.contains(value)) return value;
    const origin = typeof formula.source === "string" ? `, the value of ${JSON.stringify(formula.source)}` : "";
    throw this.document.error(formula.key, `must be ${range.wording}, not ${value}${origin}.`);
  }

  optionalNumber(formula: Formula | undefined, range: Range): number | undefined {
    return formula && this.number(formula, range);
  }

  /** A formula as an expression in the given variables. The constants become numbers, and `bound` names their values. */
  expression(
    { source, key }: Formula,
    variables: readonly string[],
    bound: ReadonlyMap<string, Expression> = new Map(),
  ): Expression {
    if (typeof source === "number") return constant(source);
    return this.parse(source, key, {
      keys: () => [...variables, ...bound.keys()],
      get: (name) => {
        if (!variables.includes(name)) return bound.get(name);
        if (!this.isSteady || (name !== "t" && name !== "dt")) return variable(name);
        this.note(key, `${name} is 0 here, because a case without [time] is steady.`);
        return zero;
      },
    });
  }

  /** Parses the text under a key, with further names beside the constants. */
  parse(source: string, key: Key, further: Names): Expression {
    const names: Names = {
      keys: () => new Set([...further.keys(), ...this.#definitions.keys(), ...this.#values.keys()]),
      get: (name) => further.get(name) ?? this.#values.get(name),
    };
    const expression = this.document.blame(key, () => parseExpression(source, names));
    if (expression.kind === "constant" && !Number.isFinite(expression.value)) {
      throw this.document.error(key, `${JSON.stringify(source)} is not finite. ${NOT_FINITE_ADVICE}`);
    }
    return expression;
  }

  #checkNames(constants: ScopeOptions["constants"], parameters: ScopeOptions["parameters"]): void {
    if (Object.keys(constants).length > MAX_CONSTANTS) {
      throw this.document.error(["constants"], `there are more than the limit of ${MAX_CONSTANTS}.`);
    }
    for (const [name, { key }] of Object.entries(constants)) {
      const meaning = Object.hasOwn(parameters, name) ? formatKey(parameters[name].key) : RESERVED.get(name);
      if (meaning) throw this.document.error(key, `${name} already stands for ${meaning}. Choose another name.`);
      if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
        throw this.document.error(key, "a constant's name is a letter followed by letters, digits or underscores.");
      }
    }
  }

  /** Evaluates a constant after its dependencies. `waiting` is the chain of dependants, for detecting cycles. */
  #define(name: string, waiting: readonly string[]): void {
    const formula = this.#definitions.get(name);
    if (!formula || this.#values.has(name)) return;
    const chain = [...waiting, name];
    if (waiting.includes(name)) {
      const cycle = chain.slice(waiting.indexOf(name)).join(" → ");
      throw this.document.error(formula.key, `it depends on itself (${cycle}). Give one of these a number.`);
    }
    const tokens = this.document.blame(formula.key, () => tokenise(String(formula.source)));
    for (const [i, { kind, text }] of tokens.entries()) {
      if (kind === "name" && tokens[i + 1].text !== "(") this.#define(text, chain);
    }
    this.#values.set(name, this.expression(formula, []));
  }
}

export const NOT_FINITE_ADVICE: string =
  "Look for a division by 0, or a root, power or logarithm of a negative number.";
