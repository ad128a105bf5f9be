// Compiles every AssemblyScript file `kernels/NAME.ts` to `NAME.wasm.ts` beside its folder, in base 64.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import asc from "assemblyscript/asc";

const FLAGS = [
  ["-O3", "--noAssert", "--debug"],
  ["--runtime", "stub"],
  ["--enable", "simd,relaxed-simd"],
  // A shared memory must have a maximum.
  ["--importMemory", "--noExportMemory", "--maximumMemory", "65536"],
  // It warns of vectors in the functions that one part exports to another, which never reach JavaScript.
  ["--disableWarning", "112"],
].flat();

const DOUBLE = "type Real = f64;";
const PLAIN = "const IS_FUSED = false;";

/** Also says whether the kernel, or a part that it imports, is written in terms of `Real`. */
async function compile(source, real, isFused) {
  let binary;
  let hasReal = false;
  const { error } = await asc.main([basename(source), "--outFile", "kernel.wasm", ...FLAGS], {
    stderr: process.stderr,
    readFile(name) {
      const path = join(dirname(source), name);
      const text = existsSync(path) ? readFileSync(path, "utf8") : null;
      hasReal ||= Boolean(text?.includes(DOUBLE));
      return text && text.replace(DOUBLE, `type Real = ${real};`).replace(PLAIN, `const IS_FUSED = ${isFused};`);
    },
    writeFile: (_name, bytes) => void (binary = bytes),
  });
  if (error) throw new Error(`${source} does not compile.`);
  return { code: Buffer.from(binary).toString("base64"), hasReal };
}

async function variant(source, real) {
  const { code: plain, hasReal } = await compile(source, real, false);
  return { codes: { plain, fused: (await compile(source, real, true)).code }, hasReal };
}

for (const file of readdirSync("src", { recursive: true, encoding: "utf8" })) {
  if (basename(dirname(file)) !== "kernels" || !file.endsWith(".ts")) continue;
  const source = join("src", file);
  const { codes, hasReal } = await variant(source, "f64");
  const variants = hasReal ? { double: codes, single: (await variant(source, "f32")).codes } : { binary: codes };
  let module = `// Generated from kernels/${basename(source)}.\n`;
  for (const [name, one] of Object.entries(variants))
    module += `export const ${name}: { plain: string; fused: string } = ${JSON.stringify(one)};\n`;
  writeFileSync(join(dirname(source), "..", `${basename(source, ".ts")}.wasm.ts`), module);
}
