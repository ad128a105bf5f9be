import type { InputError } from "../errors.js";
import { suggest } from "../suggest.js";
import { apply, constant, negate, type Expression } from "./expression.js";
import { functions, isFunctionName } from "./operations.js";
import { expressionError, tokenise, type Token } from "./tokens.js";

/** The names that an expression may use. */
export interface Names {
  get(name: string): Expression | undefined;
  keys(): Iterable<string>;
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
 *     signed      - signed | atom [^ signed]
 *     atom        number | name | function(choice, …) | (choice)
 */
export function parseExpression(text: string, names: Names): Expression {
  return new Parser(text, names).whole();
}

class Parser {
  readonly #text: string;
  readonly #names: Names;
  readonly #tokens: readonly Token[];
  #position: number = 0;
  #depth: number = 0;

  constructor(text: string, names: Names) {
    this.#text = text;
    this.#names = names;
    this.#tokens = tokenise(text);
  }

  whole(): Expression {
    const expression = this.#choice();
    if (this.#next.kind !== "end") throw this.#unexpected("an operator");
    return expression;
  }

  #choice(): Expression {
    const condition = this.#comparison();
    if (!this.#accept("?")) return condition;
    const yes = this.#nested(() => this.#choice());
    this.#expect(":");
    const no = this.#nested(() => this.#choice());
    return apply("?:", condition, yes, no);
  }

  #comparison(): Expression {
    const left = this.#sum();
    const operator = this.#accept(...COMPARISONS);
    if (!operator) return left;
    const right = this.#sum();
    const second = this.#next;
    if (this.#accept(...COMPARISONS)) {
      throw this.#error(second, "comparisons are chained", "Multiply them, as in (0 < x)*(x < 1).");
    }
    return apply(operator, left, right);
  }

  #sum(): Expression {
    let sum = this.#product();
    for (let sign; (sign = this.#accept("+", "-"));) sum = apply(sign, sum, this.#product());
    return sum;
  }

  #product(): Expression {
    let product = this.#signed();
    for (let operator; (operator = this.#accept("*", "/"));) product = apply(operator, product, this.#signed());
    return product;
  }

  #signed(): Expression {
    const sign = this.#accept("+", "-");
    if (sign) {
      const operand = this.#nested(() => this.#signed());
      return sign === "-" ? negate(operand) : operand;
    }
    const base = this.#atom();
    if (!this.#accept("^", "**")) return base;
    const exponent = this.#nested(() => this.#signed());
    return apply("pow", base, exponent);
  }

  #atom(): Expression {
    if (this.#accept("(")) {
      const inner = this.#nested(() => this.#choice());
      this.#expect(")");
      return inner;
    }
    const token = this.#next;
    if (token.kind !== "number" && token.kind !== "name") throw this.#unexpected("a value");
    this.#position++;
    if (token.kind === "number") return constant(Number(token.text.replace(/d/i, "e")));
    return this.#accept("(") ? this.#call(token) : this.#name(token);
  }

  #name(token: Token): Expression {
    const found = this.#names.get(token.text);
    if (found) return found;
    const known = [...this.#names.keys()];
    const listed = known.slice(0, 16).join(", ") + (known.length > 16 ? ", …" : ".");
    const remedy = isFunctionName(token.text)
      ? `It is a function: write ${token.text}(…).`
      : `${suggest(token.text, known)} The names here are ${listed}`;
    throw this.#error(token, `unknown name "${token.text}"`, remedy);
  }

  #call(token: Token): Expression {
    const name = token.text;
    if (!isFunctionName(name)) {
      const known = Object.keys(functions);
      const remedy = this.#names.get(name)
        ? `Write ${name}*(…) for a product.`
        : suggest(name === "ln" ? "log" : name, known) || `The functions are ${known.join(", ")}.`;
      throw this.#error(token, `unknown function "${name}"`, remedy);
    }
    const operands: Expression[] = [];
    do operands.push(this.#nested(() => this.#choice()));
    while (this.#accept(","));
    this.#expect(")");
    if (operands.length > 2 && /^(min|max|hypot)$/.test(name)) return operands.reduce((a, b) => apply(name, a, b));
    const wanted = functions[name].length;
    if (operands.length !== wanted) {
      throw this.#error(token, `${name} takes ${wanted === 1 ? "1 argument" : "2 arguments"}, not ${operands.length},`);
    }
    return apply(name, ...operands);
  }

  #nested(rule: () => Expression): Expression {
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
    const startsValue = token.kind !== "symbol" || token.text === "(";
    const remedy = startsValue ? "Write a product with *." : token.text === "," ? "Write decimals with a point." : "";
    return this.#error(token, `found "${token.text}" in place of ${wanted}`, remedy);
  }

  #error(token: Token, cause: string, remedy?: string): InputError {
    return expressionError(this.#text, token.column, cause, remedy);
  }
}
