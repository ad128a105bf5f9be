import { Command, InvalidArgumentError } from "commander";
import { version } from "../node/package.js";
import { reportFailure } from "./failure.js";
import type { MeshGenerateOptions } from "./mesh-generate.js";
import type { PolarOptions } from "./polar.js";
import type { ReproduceOptions } from "./reproduce.js";
import type { RunOptions } from "./run.js";
import type { StudyOptions } from "./study.js";
import { ignoreClosedPipes, printable } from "./terminal.js";
import type { ViewOptions } from "./view.js";

const EXAMPLES = `
Examples:
  defcor run dfg-2d1                         a benchmark, beside its reference values
  defcor init dfg-2d3 cylinder               copy a case into the folder "cylinder"
  defcor run case.toml --set time.steps=400  run a case with one key changed
  defcor polar naca2412 --reynolds 500 --angles 0:8:4
                                             drag and lift of a body in a stream

Exit status: 0 on success, 2 for bad input, 3 when a solver fails, 1 otherwise.`;

const SET = "replace a dotted key; the value is JSON or else text (repeatable)";
const ACCURACY = "refine until the mean drag and lift, or the quantity, are within this error (repeatable)";
const LOAD = "run a JavaScript file, and add the schemes that it exports (repeatable)";
const MESH_FILE = "a Gmsh, Medit, FreeFEM, Triangle, SU2, VTK, VTU or Fluent mesh";
const MESH_FORMAT = "gmsh, freefem or vtu (default: gmsh for .msh, vtu for .vtu)";

/** Carries out a command line and returns its exit status. Each command's code is loaded only when it is called. */
export async function runCommand(words: readonly string[]): Promise<number> {
  ignoreClosedPipes();
  const program = new Command("defcor")
    .description("Finite elements for 2D incompressible flow, stabilised by defect correction.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Add --help for the usage.")
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .exitOverride();

  program
    .command("run")
    .description("solve a case and write its run folder")
    .argument("<case>", "a TOML or JSON file, or the name of a built-in case")
    .option("--set <key=value>", SET, collect)
    .option("--accuracy <[quantity=]error>", ACCURACY, collect)
    .option("--load <file>", LOAD, collect)
    .option("--out <folder>", "the run folder (default: runs/NAME)", nonEmpty)
    .option("--threads <n>", "use at most this many threads (default: the available cores)", positiveInteger)
    .option("--resume", "go on from the folder's last checkpoint, if it has one")
    .option("--from <folder>", "start from the last fields of another run, on any mesh", nonEmpty)
    .option("--json", "print the summary as JSON")
    .action(async (name: string, options: RunOptions) => (await import("./run.js")).run(name, options));

  const study = program
    .command("study")
    .description("run a case for many values of some keys, and tabulate the results")
    .argument("<case>", "a case, or a study file")
    .option("--vary <key=list>", "the values of a dotted key, as a JSON list (repeatable)", collect)
    .option("--together", "pair the lists, instead of running all combinations");
  withStudyOptions(study).action(async (name: string, options: StudyOptions) =>
    (await import("./study.js")).study(name, options),
  );

  const polar = program
    .command("polar")
    .description("find the drag and lift of a body in a stream, at many Reynolds numbers and angles")
    .argument("<body>", "circle, square, ellipse:0.5, plate:0.02, naca2412 and the like, or a coordinate file")
    .requiredOption("--reynolds <list>", "Reynolds numbers by the chord, as in 20,40,100", collect)
    .option("--angles <list>", "angles of attack in degrees, as in -4,0,4 or 0:10:2 (default: 0)", collect)
    .option("--steady", "find the steady flow, even where it is unstable");
  withStudyOptions(polar).action(async (body: string, options: PolarOptions) =>
    (await import("./polar.js")).polar(body, options),
  );

  program
    .command("list")
    .description("show the built-in cases")
    .option("--json", "print them as JSON")
    .action(async (options: { json?: boolean }) => (await import("./list.js")).list(options));

  program
    .command("init")
    .description("copy a built-in case and its mesh, as a start for your own")
    .argument("<case>", 'a name from "defcor list"')
    .argument("[destination]", "a folder, or a file name that ends in .toml", ".")
    .action(async (name: string, destination: string) => (await import("./init.js")).init(name, destination));

  program
    .command("view")
    .description("show run folders in the browser, or open the playground")
    .argument("[runs...]", "run folders, or a study's folder; without any, the solver runs in the browser")
    .option("--port <n>", "listen on this port of 127.0.0.1 (default: a free one)", positiveInteger)
    .option("--export <file>", "write one HTML file that works from disk", nonEmpty)
    .option("--max-size <MB>", "thin the frames of an export to this size (default: 25)", positiveNumber)
    .action(async (runs: string[], options: ViewOptions) => (await import("./view.js")).view(runs, options));

  program
    .command("reproduce")
    .description("compute a paper's tables afresh, beside its published figures")
    .argument("[paper]", "without it, the papers are listed")
    .option("--full", "include the finest rows, which take minutes")
    .option("--json", "print the figures as JSON")
    .action(async (paper: string | undefined, options: ReproduceOptions) =>
      (await import("./reproduce.js")).reproduce(paper, options),
    );

  const mesh = program.command("mesh").description("make, convert and inspect meshes");

  mesh
    .command("generate")
    .description("write the mesh of a case")
    .argument("<case>", "a case, which needs nothing but [mesh]")
    .argument("[output]", "the file to write (default: NAME.msh)")
    .option("--out <file>", "the same as the argument", nonEmpty)
    .option("--set <key=value>", SET, collect)
    .option("--format <name>", MESH_FORMAT)
    .option("--json", "describe the mesh as JSON")
    .action(async (name: string, output: string | undefined, options: MeshGenerateOptions & { out?: string }) => {
      await (await import("./mesh-generate.js")).meshGenerate(name, output ?? options.out, options);
    });

  mesh
    .command("convert")
    .description("write a mesh in another format")
    .argument("<input>", MESH_FILE)
    .argument("<output>", "the file to write")
    .option("--format <name>", MESH_FORMAT)
    .option("--json", "print what was written as JSON")
    .action(async (input: string, output: string, options: { format?: string; json?: boolean }) => {
      await (await import("./mesh-convert.js")).meshConvert(input, output, options);
    });

  mesh
    .command("info")
    .description("show a mesh's size, its boundaries and the quality of its cells")
    .argument("<file>", MESH_FILE)
    .option("--json", "print them as JSON")
    .action(async (file: string, { json }: { json?: boolean }) => {
      await (await import("./mesh-info.js")).meshInfo(file, { json });
    });

  try {
    await program.parseAsync(words, { from: "user" });
    return 0;
  } catch (error) {
    return reportFailure(error);
  }
}

function withStudyOptions(command: Command): Command {
  return command
    .option("--set <key=value>", SET, collect)
    .option("--accuracy <[quantity=]error>", ACCURACY, collect)
    .option("--column <key>", "also tabulate and plot this number of the summary (repeatable)", collect)
    .option("--load <file>", LOAD, collect)
    .option("--out <folder>", "the study's folder (default: studies/NAME)", nonEmpty)
    .option("--jobs <n>", "run at most this many members at once (default: one for each core)", positiveInteger)
    .option("--threads <n>", "the threads of each member on this machine", positiveInteger)
    .option("--json", "print the results as JSON")
    .option("--slurm", "submit the members as a job array")
    .option("--no-wait", "with Slurm: return at once")
    .option("--partition <name>", "for Slurm", nonEmpty)
    .option("--time <limit>", "for Slurm: each member's time limit, as in 2:00:00", nonEmpty)
    .option("--memory <size>", "for Slurm: each member's memory, as in 4G", nonEmpty)
    .option("--cores <n>", "for Slurm: each member's cores (default: 1)", positiveInteger)
    .option("--account <name>", "for Slurm", nonEmpty);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function nonEmpty(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give a name.");
  return text;
}

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number(text) < Infinity)) throw new InvalidArgumentError("Give a number greater than 0.");
  return Number(text);
}
