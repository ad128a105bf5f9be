import type { InputError } from "../errors.js";
import { suggest } from "../suggest.js";
import { apply, constant, type Expression } from "./expression.js";
import { functions, isFunctionName, type Operator } from "./operations.js";
import { expressionError, type Token, tokenise } from "./tokens.js";

/** The names that an expression may use. */
export interface Names {
  get(name: string): Expression | undefined;
  keys(): Iterable<string>;
}

/** What the parser computes with: plain expressions, or the tensors of a form. Its methods may throw a `Misuse`. */
export interface Algebra<Value> {
  readonly names: { get(name: string): Value | undefined; keys(): Iterable<string> };
  /** Further functions. Each takes as many arguments as it declares. */
  readonly functions: Readonly<Record<string, (...operands: Value[]) => Value>>;
  number(value: number): Value;
  apply(operator: Operator, operands: Value[]): Value;
  index?(value: Value, index: number): Value;
}

/** An operation that makes no sense for its operands. The parser adds its place in the text. */
export class Misuse extends Error {
  readonly remedy: string;

  constructor(cause: string, remedy: string = "") {
    super(cause);
    this.remedy = remedy;
  }
}

const MAX_NESTING: number = 200;

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="] as const;

/**
 * Parses an expression. From the loosest binding to the tightest:
 *
 *     choice      comparison [? choice : choice]
 *     comparison  sum [< sum]
 *     sum         product {+ product}
 *     product     signed {* signed}
 *     signed      - signed | indexed [^ signed]
 *     indexed     atom {[number, …]}
 *     atom        number | name | function(choice, …) | (choice)
 */
export function parseExpression(text: string, names: Names): Expression {
  return parseWith(text, {
    names,
    functions: {},
    number: constant,
    apply: (operator, operands) => apply(operator, ...operands),
  });
}

export function parseWith<Value>(text: string, algebra: Algebra<Value>): Value {
  return new Parser(text, algebra).whole();
}

class Parser<Value> {
  readonly #text: string;
  readonly #algebra: Algebra<Value>;
  readonly #tokens: readonly Token[];
  #position: number = 0;
  #depth: number = 0;

  constructor(text: string, algebra: Algebra<Value>) {
    this.#text = text;
    this.#algebra = algebra;
    this.#tokens = tokenise(text);
  }

  whole(): Value {
    const expression = this.#choice();
    if (this.#next.kind !== "end") throw this.#unexpected("an operator");
    return expression;
  }

  #choice(): Value {
    const condition = this.#comparison();
    const token = this.#next;
    if (!this.#accept("?")) return condition;
    const yes = this.#nested(() => this.#choice());
    this.#expect(":");
    const no = this.#nested(() => this.#choice());
    return this.#apply(token, "?:", condition, yes, no);
  }

  #comparison(): Value {
    const left = this.#sum();
    const token = this.#next;
    const operator = this.#accept(...COMPARISONS);
    if (!operator) return left;
    const right = this.#sum();
    const second = this.#next;
    if (this.#accept(...COMPARISONS)) {
      throw this.#error(second, "comparisons are chained", "Multiply them, as in (0 < x)*(x < 1).");
    }
    return this.#apply(token, operator, left, right);
  }

  #sum(): Value {
    return this.#chain(["+", "-"], () => this.#product());
  }

  #product(): Value {
    return this.#chain(["*", "/"], () => this.#signed());
  }

  #chain(operators: readonly Operator[], operand: () => Value): Value {
    for (let result = operand(); ;) {
      const token = this.#next;
      const operator = this.#accept(...operators);
      if (!operator) return result;
      result = this.#apply(token, operator, result, operand());
    }
  }

  #signed(): Value {
    const first = this.#next;
    const sign = this.#accept("+", "-");
    if (sign) {
      const operand = this.#nested(() => this.#signed());
      return sign === "-" ? this.#apply(first, "negate", operand) : operand;
    }
    const base = this.#indexed();
    const token = this.#next;
    if (!this.#accept("^", "**")) return base;
    const exponent = this.#nested(() => this.#signed());
    return this.#apply(token, "pow", base, exponent);
  }

  #indexed(): Value {
    let value = this.#atom();
    const index = this.#algebra.index?.bind(this.#algebra);
    while (index && this.#accept("[")) {
      do {
        const token = this.#next;
        if (token.kind !== "number") throw this.#error(token, "an index is missing", "Write 0 or 1.");
        this.#position++;
        value = this.#at(token, () => index(value, Number(token.text)));
      } while (this.#accept(","));
      this.#expect("]");
    }
    return value;
  }

  #atom(): Value {
    if (this.#accept("(")) {
      const inner = this.#nested(() => this.#choice());
      this.#expect(")");
      return inner;
    }
    const token = this.#next;
    if (token.kind !== "number" && token.kind !== "name") throw this.#unexpected("a value");
    this.#position++;
    if (token.kind === "number") return this.#algebra.number(Number(token.text.replace(/d/i, "e")));
    return this.#accept("(") ? this.#call(token) : this.#name(token);
  }

  #name(token: Token): Value {
    const found = this.#algebra.names.get(token.text);
    if (found) return found;
    const known = [...this.#algebra.names.keys()];
    const listed = known.slice(0, 16).join(", ") + (known.length > 16 ? ", …" : ".");
    const remedy =
      isFunctionName(token.text) || Object.hasOwn(this.#algebra.functions, token.text)
        ? `It is a function: write ${token.text}(…).`
        : `${suggest(token.text, known)} The names here are ${listed}`;
    throw this.#error(token, `unknown name "${token.text}"`, remedy);
  }

  #call(token: Token): Value {
    const name = token.text;
    const own = Object.hasOwn(this.#algebra.functions, name) ? this.#algebra.functions[name] : undefined;
    const operator = isFunctionName(name) ? name : undefined;
    const declared = own ?? (operator && functions[operator]);
    if (!declared) {
      const known = Object.keys({ ...this.#algebra.functions, ...functions });
      const remedy = this.#algebra.names.get(name)
        ? `Write ${name}*(…) for a product.`
        : suggest(name === "ln" ? "log" : name, known) || `The functions are ${known.join(", ")}.`;
      throw this.#error(token, `unknown function "${name}"`, remedy);
    }
    const operands: Value[] = [];
    do operands.push(this.#nested(() => this.#choice()));
    while (this.#accept(","));
    this.#expect(")");
    if (operator && operands.length > 2 && /^(min|max|hypot)$/.test(name))
      return operands.reduce((a, b) => this.#apply(token, operator, a, b));
    const wanted = declared.length;
    if (operands.length !== wanted) {
      throw this.#error(token, `${name} takes ${wanted === 1 ? "1 argument" : "2 arguments"}, not ${operands.length},`);
    }
    return own ? this.#at(token, () => own(...operands)) : this.#apply(token, operator as Operator, ...operands);
  }

  #apply(token: Token, operator: Operator, ...operands: Value[]): Value {
    return this.#at(token, () => this.#algebra.apply(operator, operands));
  }

  #at(token: Token, operation: () => Value): Value {
    try {
      return operation();
    } catch (error) {
      throw error instanceof Misuse ? this.#error(token, error.message, error.remedy) : error;
    }
  }

  #nested(rule: () => Value): Value {
    if (++this.#depth > MAX_NESTING) throw this.#error(this.#next, `the nesting passes the limit of ${MAX_NESTING}`);
    const expression = rule();
    this.#depth--;
    return expression;
  }

  get #next(): Token {
    return this.#tokens[this.#position];
  }

  #accept<Text extends string>(...symbols: readonly Text[]): Text | undefined {
    const found = symbols.find((symbol) => symbol === this.#next.text);
    if (found) this.#position++;
    return found;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#unexpected(`"${symbol}"`);
  }

  #unexpected(wanted: string): InputError {
    const token = this.#next;
    if (token.kind === "end") return this.#error(token, `${wanted} is missing`);
    if (token.text === "[") return this.#error(token, '"[" has no meaning', "Group with round brackets.");
    const startsValue = token.kind !== "symbol" || token.text === "(";
    const remedy = startsValue ? "Write a product with *." : token.text === "," ? "Write decimals with a point." : "";
    return this.#error(token, `found "${token.text}" in place of ${wanted}`, remedy);
  }

  #error(token: Token, cause: string, remedy?: string): InputError {
    return expressionError(this.#text, token.column, cause, remedy);
  }
}
