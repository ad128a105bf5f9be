import { InputError } from "../../errors.js";
import { attributeOf, escapeXml } from "../text/xml.js";

export interface PvdEntry {
  readonly time: number;
  readonly file: string;
}

/** The index that lets ParaView play VTU files as a series. Their paths are relative to the index. */
export function writePvd(frames: readonly PvdEntry[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="Collection" version="1.0">',
    "  <Collection>",
    ...frames.map(({ time, file }) => `    <DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>`),
    "  </Collection>",
    "</VTKFile>\n",
  ].join("\n");
}

export function readPvd(text: string): PvdEntry[] {
  if (!/<\/VTKFile>\s*$/.test(text)) throw new InputError("it ends too early");
  return Array.from(text.matchAll(/<DataSet[^<>]*>/g), ([tag]) => {
    const [time, file] = [parseFloat(attributeOf(tag, "timestep") ?? ""), attributeOf(tag, "file")];
    if (file === undefined || !Number.isFinite(time)) throw new InputError("an entry lacks its time or its file");
    return { time, file };
  });
}
