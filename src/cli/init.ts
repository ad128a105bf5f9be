import { constants, copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { readBuiltInCase } from "../node/inputs/case-file.js";
import { onFiles, statOf } from "../node/files.js";
import { print } from "./terminal.js";

/** `defcor init`: copies a built-in case and the files that it names. It overwrites nothing. */
export function init(name: string, destination: string): void {
  const { text, inputs } = readBuiltInCase(name);
  const casePath = /\.toml$/i.test(destination) ? destination : join(destination, `${name}.toml`);
  const folder = dirname(casePath);
  const inTheWay = (path: string): InputError =>
    new InputError(`${path} exists already. Move it, or name another folder, as in "defcor init ${name} my-case".`);

  const copyInput = (from: string): void => {
    const copy = join(folder, basename(from));
    if (!statOf(copy)) copyFileSync(from, copy, constants.COPYFILE_EXCL);
    // Cases may share a mesh, so an equal file will do.
    else if (!readFileSync(copy).equals(readFileSync(from))) throw inTheWay(copy);
  };
  const copyCase = (): void => {
    if (statOf(casePath)) throw inTheWay(casePath);
    mkdirSync(folder, { recursive: true });
    for (const { path } of inputs) copyInput(path);
    // The text is edited, not written anew, to keep its comments.
    const edited = inputs.reduce((all, { written }) => all.replace(`"${written}"`, `"${basename(written)}"`), text);
    writeFileSync(casePath, edited, { flag: "wx" });
  };

  onFiles(copyCase, (cause) => new InputError(`Cannot write to ${folder}: ${cause}. Name another folder.`));
  const argument = /^[\w./\\:-]+$/.test(casePath) ? casePath : `"${casePath}"`;
  const others = inputs.map(({ path }) => ` and ${basename(path)}`).join("");
  print(`Wrote ${casePath}${others}. Run it with: defcor run ${argument}`);
}
