// Compiles the AssemblyScript kernels, then the TypeScript, then the schema for editors, the viewer and the command.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { bundleCommand } from "./bundle.js";

const run = (...words) => execFileSync(process.execPath, words, { stdio: "inherit" });

run("scripts/kernels.js");
rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
const { caseJsonSchema } = await import("../dist/case/document/json-schema.js");
writeFileSync("dist/case.schema.json", `${JSON.stringify(caseJsonSchema())}\n`);
run("node_modules/vite/bin/vite.js", "build", "viewer");
await bundleCommand();
chmodSync("dist/cli/main.js", 0o755);
