import { stringify } from "smol-toml";
import { svgPlot } from "../formats/results/svg-plot.js";
import { escapeXml } from "../formats/text/xml.js";
import { htmlOf } from "./markup.js";
import type { Presentation } from "./presentation.js";
import { type MemberResult, setText } from "./results.js";

const STYLE = `body { font: 15px/1.4 system-ui, sans-serif; margin: 1.5rem; color: #1c2128; background: #fff }
div { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
td, th { padding: 0.2rem 0.7rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #ddd }
figure { display: inline-block; vertical-align: top; margin: 1rem 1rem 0 0 } svg { max-width: 100%; height: auto }
pre { overflow-x: auto } details { overflow-wrap: anywhere }`;

/** One page that needs no script and no other file. */
export function reportOf(
  title: string,
  members: readonly MemberResult[],
  { tables, plots, notes }: Presentation,
): string {
  const figures = plots.map((plot, i) => {
    const svg = svgPlot(plot);
    const link = `<a download="plot-${i + 1}.svg" href="data:image/svg+xml,${escapeXml(encodeURIComponent(svg))}">Save as SVG</a>`;
    return `<figure>${svg}<figcaption>${link}</figcaption></figure>`;
  });
  const records = members.map(({ set, summary, error, status, folder, case: resolved }) => {
    const facts = summary ? `defcor ${summary.version}, mesh ${summary.meshHash}` : `${status}. ${error ?? ""}`;
    const body = `<p>${escapeXml(`${folder}: ${facts}`)}</p><pre>${escapeXml(stringify(resolved))}</pre>`;
    return `<details${summary ? "" : " open"}><summary>${escapeXml(setText(set))}</summary>${body}</details>`;
  });
  return [
    '<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeXml(title)}</title><style>${STYLE}</style>\n<h1>${escapeXml(title)}</h1>`,
    ...tables.map(htmlOf),
    ...notes.map((note) => `<p>Note: ${escapeXml(note)}</p>`),
    ...figures,
    "<h2>Cases</h2>",
    ...records,
    "</html>\n",
  ].join("\n");
}
