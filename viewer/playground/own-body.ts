// Makes a first case from a shape, or from the user's files.
import { strFromU8 } from "fflate";
import { readOutline } from "../../src/formats/meshes/outline.js";
import { type Body, namedBody, outlineBody } from "../../src/study/polar/body.js";
import { commentedCase, polarCase } from "../../src/study/polar/case.js";
import type { Choice } from "../ui/dom.js";
import { type CaseWithFiles, type OwnFiles, readOwnMesh } from "./inputs.js";
import { meshCase } from "./mesh-case.js";

export const SHAPES: readonly Choice[] = [
  ["circle", "Circle"],
  ["square", "Square"],
  ["ellipse:0.5", "Ellipse"],
  ["plate:0.02", "Plate"],
  ["naca0012", "NACA 0012"],
  ["naca2412", "NACA 2412"],
  ["naca4412", "NACA 4412"],
];
const REYNOLDS = 100;
const MAX_BYTES = 100e6;

function bodyCase(body: Body): string {
  const data = polarCase({ body, reynoldsNumbers: [REYNOLDS], angles: [0], isSteady: false });
  return commentedCase(data, ["A body in an unbounded stream.", ...body.notes]);
}

export function caseOfShape(shape: string): CaseWithFiles {
  const body = namedBody(shape);
  return { name: body.name, text: bodyCase(body), files: new Map() };
}

export async function readFiles(chosen: readonly File[]): Promise<OwnFiles> {
  const read = async (file: File): Promise<[string, Uint8Array]> => {
    if (file.size > MAX_BYTES) throw new Error(`${file.name} is too large for the playground. Use "defcor run".`);
    return [file.name, new Uint8Array(await file.arrayBuffer())];
  };
  return new Map(await Promise.all(chosen.map(read)));
}

export const isCaseFile = (name: string): boolean => /\.(toml|json)$/i.test(name);

/** The case among the files, or else one for the first of them, which is an outline or a mesh. */
export function caseOfFiles(files: OwnFiles): CaseWithFiles {
  const [file, bytes] = [...files].find(([name]) => isCaseFile(name)) ?? [...files][0];
  const name = file.replace(/(?<=.)\.[^.]*$/, "");
  if (isCaseFile(file)) {
    const text = strFromU8(bytes).replaceAll(/\r\n?/g, "\n");
    return { name, text, files: new Map([...files].filter(([other]) => other !== file)) };
  }
  const asMesh = (): string => meshCase(file, readOwnMesh(bytes, file, files).mesh, REYNOLDS);
  const asOutline = (): string => {
    const body = outlineBody(name, readOutline(bytes, file));
    return bodyCase({ ...body, shape: { ...body.shape, file } });
  };
  if (!/\.(dat|txt|csv|xy)$|^[^.]*$/i.test(file)) return { name, text: asMesh(), files };
  try {
    // Some mesh formats use these extensions too, and they are easier to recognise.
    return { name, text: asMesh(), files };
  } catch {
    return { name, text: asOutline(), files };
  }
}
