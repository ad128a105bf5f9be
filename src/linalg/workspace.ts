import { SolverError } from "../errors.js";

type ArrayKind = Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
type Layout = Readonly<Record<string, readonly [kind: ArrayKind, length: number]>>;

/** A compiled kernel in base 64, typed by the functions that it exports. */
export type Binary<Functions> = string & { readonly functions?: Functions };

/** A kernel's functions, and the arrays in its memory. A kernel takes an array as its `byteOffset`. */
export interface Workspace<Functions, L extends Layout> {
  readonly kernel: Functions;
  readonly arrays: { readonly [Name in keyof L]: L[Name][0]["prototype"] };
}

const PAGE = 65536;
const CACHE_LINE = 64;
const compiled = new Map<string, WebAssembly.Module>();

function compile(binary: string): WebAssembly.Module {
  let module = compiled.get(binary);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
    compiled.set(binary, module);
  }
  return module;
}

/**
 * Instantiates a kernel on a zeroed memory of its own. The memory never grows, so the arrays stay valid, and it is
 * freed with its owner. Each array is followed by a spare cache line, into which vector loops may run over.
 * `link` gives any functions that the kernel imports.
 */
export function workspace<Functions, L extends Layout>(
  binary: Binary<Functions>,
  layout: L,
  link?: (memory: WebAssembly.Memory, arrays: Workspace<Functions, L>["arrays"]) => WebAssembly.Imports,
): Workspace<Functions, L> {
  const offsets: number[] = [];
  let bytes = CACHE_LINE;
  for (const [kind, length] of Object.values(layout)) {
    offsets.push(bytes);
    bytes += (Math.ceil((length * kind.BYTES_PER_ELEMENT) / CACHE_LINE) + 1) * CACHE_LINE;
  }
  const memory = reserve(bytes);
  const views = Object.entries(layout).map(([name, [kind, length]], i) => [
    name,
    new kind(memory.buffer, offsets[i], length),
  ]);
  const arrays = Object.fromEntries(views) as Workspace<Functions, L>["arrays"];
  const { exports } = new WebAssembly.Instance(compile(binary), { env: { memory }, ...link?.(memory, arrays) });
  return { kernel: exports as Functions, arrays };
}

function reserve(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    throw new SolverError(
      `The solver needs a block of ${(bytes / 2 ** 30).toFixed(2)} GiB and could not get it. A block holds at most ` +
        "4 GiB: use a coarser mesh or a lower degree, and lift any limit on virtual memory (ulimit -v).",
    );
  }
}
