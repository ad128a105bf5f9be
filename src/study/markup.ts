import { csvRow } from "../formats/results/csv.js";
import { escapeXml } from "../formats/text/xml.js";
import { type Cell, type StudyTable, textOf } from "./tables.js";

/** Numbers keep every digit. */
export function csvOf({ header, names = header, rows }: StudyTable): string {
  return [names, ...rows]
    .map((row) => csvRow(row.map((cell) => (typeof cell === "string" ? cell : cell.value))))
    .join("");
}

const oneLine = (text: string): string => text.replaceAll(/\p{Cc}/gu, " ");

export function markdownOf({ title, header, rows }: StudyTable): string {
  const escaped = (text: string): string => oneLine(text).replaceAll(/[\\`*_[\]<>|&~$#!]/g, "\\$&");
  const line = (cells: readonly Cell[]): string => `| ${cells.map((cell) => escaped(textOf(cell))).join(" | ")} |\n`;
  return `## ${escaped(title)}\n\n${line(header)}|${"---|".repeat(header.length)}\n${rows.map(line).join("")}`;
}

const LATEX_NAMES: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "±": "$\\pm$",
  "|": "\\textbar{}",
  // At the start of a row, these would be read as part of the line break before it.
  "[": "{[}",
  "*": "{*}",
};

/** A tabular that needs no package. */
export function latexOf({ title, header, rows }: StudyTable): string {
  const escaped = (cell: Cell): string =>
    typeof cell === "string"
      ? oneLine(cell).replaceAll(/[\\^~<>±|[*#$%&_{}]/g, (character) => LATEX_NAMES[character] ?? `\\${character}`)
      : `$${cell.text.replace(/e\+?(.*)/, " \\times 10^{$1}")}$`;
  const line = (cells: readonly Cell[]): string => `${cells.map(escaped).join(" & ")} \\\\`;
  const body = [line(header), "\\hline", ...rows.map(line)];
  return [
    `% ${oneLine(title)}`,
    `\\begin{tabular}{${"r".repeat(header.length)}}`,
    "\\hline",
    ...body,
    "\\hline",
    "\\end{tabular}\n",
  ].join("\n");
}

export function htmlOf({ title, header, rows }: StudyTable): string {
  const line = (tag: string, cells: readonly Cell[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeXml(textOf(cell))}</${tag}>`).join("")}</tr>`;
  return `<h2>${escapeXml(title)}</h2>\n<div><table>${line("th", header)}${rows.map((row) => line("td", row)).join("\n")}</table></div>`;
}
