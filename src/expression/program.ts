import { type Expression, fold } from "./expression.js";
import { operationOf, type Operator } from "./operations.js";
import { shareSubexpressions } from "./share.js";

/** The operators that the loop in `execute` handles itself, in the order of its cases. Others go through a call. */
const INLINE: readonly Operator[] = ["+", "-", "*", "/", "negate", "sin", "cos", "exp"];

/** An instruction is its operation, its target register and three operand registers. */
const WIDTH = 5;

/**
 * Expressions compiled to straight-line code over registers. Equal subexpressions are computed once, and those that
 * depend on the first variable alone (the time, as a rule) only when it has changed.
 */
export class Program {
  /** The values of the variables, in the order given. Set them, then call `run`. */
  readonly inputs: Float64Array;
  /** The values of the expressions after `run`. */
  readonly outputs: Float64Array;
  readonly #registers: Float64Array;
  readonly #results: Int32Array;
  readonly #slowCode: Int32Array;
  readonly #fastCode: Int32Array;
  readonly #calls: Assembler["calls"];
  #slowInput: number = NaN;

  constructor(expressions: readonly Expression[], variables: readonly string[]) {
    const assembler = new Assembler(variables);
    this.#results = Int32Array.from(assembler.assemble(expressions));
    this.#registers = Float64Array.from(assembler.registers);
    this.#slowCode = Int32Array.from(assembler.slowCode);
    this.#fastCode = Int32Array.from(assembler.fastCode);
    this.#calls = assembler.calls;
    this.inputs = this.#registers.subarray(0, variables.length);
    this.outputs = new Float64Array(expressions.length);
  }

  /** The number of operations in a run that leaves the first variable as it was. */
  get cost(): number {
    return this.#fastCode.length / WIDTH;
  }

  /** Evaluates the expressions, and tells whether all are finite. */
  run(): boolean {
    const registers = this.#registers;
    if (registers[0] !== this.#slowInput) {
      this.#slowInput = registers[0];
      this.#execute(this.#slowCode);
    }
    this.#execute(this.#fastCode);
    let finite = true;
    for (let i = 0; i < this.outputs.length; i++) {
      this.outputs[i] = registers[this.#results[i]];
      finite &&= Number.isFinite(this.outputs[i]);
    }
    return finite;
  }

  #execute(code: Int32Array): void {
    const r = this.#registers;
    for (let i = 0; i < code.length; i += WIDTH) {
      const target = code[i + 1];
      const a = r[code[i + 2]];
      const b = r[code[i + 3]];
      switch (code[i]) {
        case 0:
          r[target] = a + b;
          break;
        case 1:
          r[target] = a - b;
          break;
        case 2:
          r[target] = a * b;
          break;
        case 3:
          r[target] = a / b;
          break;
        case 4:
          r[target] = -a;
          break;
        case 5:
          r[target] = Math.sin(a);
          break;
        case 6:
          r[target] = Math.cos(a);
          break;
        case 7:
          r[target] = Math.exp(a);
          break;
        default:
          r[target] = this.#calls[code[i] - INLINE.length](a, b, r[code[i + 4]]);
      }
    }
  }
}

/** Gives each distinct value one register, and emits the instruction that fills it. */
class Assembler {
  readonly registers: number[] = [];
  readonly slowCode: number[] = [];
  readonly fastCode: number[] = [];
  readonly calls: ReturnType<typeof operationOf>[] = [];
  readonly #variables: readonly string[];

  /** The registers that depend on a variable other than the first. */
  readonly #fast: Set<number> = new Set();

  constructor(variables: readonly string[]) {
    this.#variables = variables;
    for (let i = 0; i < variables.length; i++) {
      this.registers.push(0);
      if (i > 0) this.#fast.add(i);
    }
  }

  /** Returns the register of each expression. */
  assemble(expressions: readonly Expression[]): number[] {
    return fold<number>(shareSubexpressions(expressions), (node, operands) => {
      if (node.kind === "constant") return this.registers.push(node.value) - 1;
      if (node.kind === "application") return this.#emit(node.operator, operands);
      if (node.kind === "variable" && this.#variables.includes(node.name)) return this.#variables.indexOf(node.name);
      throw new RangeError("The expression has a part that is no variable of the program.");
    });
  }

  #emit(operator: Operator, operands: number[]): number {
    const target = this.registers.push(0) - 1;
    let operation = INLINE.indexOf(operator);
    if (operation < 0) operation = INLINE.length + this.calls.push(operationOf(operator, operands.length)) - 1;
    if (operands.some((operand) => this.#fast.has(operand))) this.#fast.add(target);
    const [a, b = a, c = a] = operands;
    (this.#fast.has(target) ? this.fastCode : this.slowCode).push(operation, target, a, b, c);
    return target;
  }
}
