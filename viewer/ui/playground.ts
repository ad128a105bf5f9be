import { EQUATIONS } from "../../src/case/equations/registry.js";
import type { Summary } from "../../src/case/results/summary.js";
import { barText } from "../../src/formats/text/error-bar.js";
import { shortfalls } from "../../src/study/bars.js";
import { builtInCases, caseValue, downloadable, editCase } from "../playground/cases.js";
import { startRun } from "../playground/session.js";
import type { App } from "./app.js";
import { brief, button, type Choice, download, element, group, labelled, messageOf, row, Selector } from "./dom.js";

/** Keys that a scheme cannot do without, and a value to start from. */
const NEEDS = [
  { schemes: /^(dc|cn-dc|s?av-.*)$/, key: "scheme.artificial_viscosity", value: "1e-3" },
  { schemes: /^(ad[mc]|les-c)$/, key: "scheme.filter_width", value: "h/8" },
  { schemes: /^les-c$/, key: "scheme.model", value: "smagorinsky" },
];
const PROGRESS_MS = 250;

function resultsOf(summary: Summary): string {
  const { forces = {}, errors = [], accuracy = {}, seconds } = summary;
  const lines = [
    `Solved in ${brief(seconds, 2)} s.`,
    ...Object.entries(forces).map(
      ([name, { drag, lift }]) => `Final drag on ${name}: ${brief(drag.final, 9)}, lift: ${brief(lift.final, 9)}.`,
    ),
    ...errors.slice(-1).map(({ l2 }) => `L² error: ${brief(l2)}.`),
    ...Object.entries(accuracy).map(([name, bar]) => `${name}: ${barText(bar)}.`),
    ...shortfalls(summary),
  ];
  return lines.join(" ");
}

/** Adds the panel from which a case is edited and run in the browser. The text is the case; the rest edits it. */
export function addPlayground(app: App): void {
  const cases = builtInCases();
  let name = "";
  let session: ReturnType<typeof startRun> | undefined;
  const text = element("textarea", { ariaLabel: "Case file", spellcheck: false, oninput: () => showText() });
  const status = element("output", { id: "outcome" });

  function edit(key: string, value: string): void {
    try {
      text.value = editCase(text.value, key, value);
    } catch (error) {
      app.report(messageOf(error));
    }
    showText();
  }

  const inputs = [
    ["Viscosity", "physics.viscosity"],
    ["α", "scheme.artificial_viscosity"],
  ].map(([label, key], i): { key: string; input: HTMLInputElement; root: HTMLElement } => {
    const input = element("input", { type: "text", onchange: () => edit(inputs[i].key, input.value) });
    return { key, input, root: labelled(label, input) };
  });
  const scheme = new Selector("Scheme", (value) => {
    edit("scheme.name", value);
    for (const needed of NEEDS)
      if (needed.schemes.test(value) && !caseValue(text.value, needed.key)) edit(needed.key, needed.value);
  });
  const picker = new Selector("Case", pick);

  function showText(): void {
    // In a scalar's case the box holds the diffusivity. Where there are several, only the text can edit them.
    inputs[0].key = caseValue(text.value, "physics.diffusivity") ? "physics.diffusivity" : "physics.viscosity";
    for (const { key, input } of inputs) input.value = caseValue(text.value, key) ?? "";
    inputs[0].input.disabled = inputs[0].input.value === "";
    const schemes = EQUATIONS[caseValue(text.value, "equation") ?? ""]?.schemes ?? [];
    scheme.update(
      schemes.map((one) => [one, one]),
      caseValue(text.value, "scheme.name") ?? "auto",
    );
  }

  function pick(wanted: string): void {
    ({ name, text: text.value } = cases.find((one) => one.name === wanted) ?? cases[0]);
    picker.update(
      cases.map((one): Choice => [one.name, one.title]),
      name,
    );
    showText();
  }

  async function start(): Promise<void> {
    session?.stop();
    const current = (session = startRun(name, text.value));
    const tell = (message: string): void => {
      if (session === current) status.value = message;
    };
    const timer = setInterval(() => {
      const { runs, step, time, end } = current.progress();
      const doing = end > 0 ? `Step ${step}, ${Math.floor((100 * time) / end)}%` : "Solving…";
      tell(runs > 1 ? `Run ${runs} for the error bars. ${doing}` : doing);
    }, PROGRESS_MS);
    stop.disabled = false;
    tell("Starting…");
    app.report(undefined);
    try {
      const run = await current.run;
      if (run && session === current) app.show([run]);
      app.change({ frame: undefined, camera: undefined });
      const summary = await current.finished;
      tell(summary ? resultsOf(summary) : "Stopped.");
    } catch (error) {
      tell("The case was not run.");
      if (session === current) app.report(messageOf(error));
    } finally {
      clearInterval(timer);
      if (session === current) stop.disabled = true;
    }
  }

  const stop = button("Stop", () => session?.stop(), { disabled: true });
  const save = (): void =>
    download(`${name}.toml`, new Blob([downloadable(text.value, name)], { type: "application/toml" }));
  pick("dfg-2d3");
  document.body.classList.add("playground");
  app.side.prepend(
    group(
      "Playground",
      picker.root,
      inputs[0].root,
      scheme.root,
      inputs[1].root,
      element("details", {}, element("summary", {}, "Case text"), text),
      row(
        button("Run", () => void start(), { className: "primary" }),
        stop,
        button("Download", save),
      ),
      status,
    ),
  );
}
