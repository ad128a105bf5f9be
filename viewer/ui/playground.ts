import { EQUATIONS } from "../../src/case/equations/registry.js";
import { meshFiles } from "../../src/case/mesh/mesh-files.js";
import { valueBoxes } from "../playground/boxes.js";
import { downloadable } from "../playground/download.js";
import { Drafts } from "../playground/drafts.js";
import { dataOf, valueAt, withScheme, withValue } from "../playground/edit.js";
import type { CaseEditor } from "../playground/editor.js";
// oxlint-disable-next-line import/default -- Vite makes this export.
import editorUrl from "../playground/editor.ts?worker&url";
import { builtInMesh, fileName } from "../playground/inputs.js";
import { linkTo, takeLinkedCase } from "../playground/link.js";
import { caseOfFiles, caseOfShape, isCaseFile, readFiles, SHAPES } from "../playground/own-body.js";
import "../playground/playground.css";
import { Runner } from "../playground/runner.js";
import type { App } from "./app.js";
import { button, type Choice, download, element, group, labelled, messageOf, row, Selector } from "./dom.js";

/** Adds the panel from which a case is edited and run in the browser. The text is the case; the rest edits it. */
export async function addPlayground(app: App): Promise<void> {
  document.body.classList.add("playground", "no-run");
  const drafts = new Drafts((message) => app.report(message));
  const runner = new Runner(app);
  /** Does what the user asked for, or says why not. */
  async function attempt(action: () => unknown): Promise<void> {
    app.report(undefined);
    try {
      await action();
    } catch (error) {
      app.report(messageOf(error));
    }
  }
  function followLink(): boolean {
    const linked = takeLinkedCase();
    if (linked) drafts.add(linked);
    if (linked) details.open = true;
    return linked !== undefined;
  }
  const details = element("details", {}, element("summary", {}, "Case text"));
  if (location.hash.includes("case=")) await attempt(followLink);

  await import(/* @vite-ignore */ editorUrl);
  const editor = document.createElement("case-editor") as CaseEditor;
  const picker = new Selector("Case", (name) => {
    drafts.choose(name);
    showDraft();
  });
  const shape = new Selector("New body", (name) => {
    if (name) drafts.add(caseOfShape(name));
    showDraft();
  });
  const scheme = new Selector("Scheme", (name) =>
    change(() => {
      const { text, supplied } = withScheme(editor.text, name, drafts.current.supplied);
      drafts.current.supplied = supplied;
      return text;
    }),
  );
  const boxes = valueBoxes((key, value) => change(() => withValue(editor.text, key.split("."), value)));
  const link = element("input", { type: "text", readOnly: true });
  const linkField = labelled("Link", link);
  const remove = button("Delete", () => {
    if (confirm(`Delete the case ${drafts.current.name} from this browser?`)) drafts.remove();
    showDraft();
  });

  function change(edited: () => string): void {
    void attempt(() => editor.replace(edited()));
    showValues();
  }

  function showValues(): void {
    const { current, all } = drafts;
    const choices = [...all.values()].map(({ name, title, text, original }): Choice => [
      name,
      `${title ?? name}${text === original ? "" : " (edited)"}`,
    ]);
    picker.update(choices, current.name);
    linkField.hidden = true;
    // While the text does not parse, the boxes stay as they were.
    const data = dataOf(editor.text);
    if (!data) return;
    boxes.show(data);
    const schemes = EQUATIONS[valueAt(data, "equation") ?? ""]?.schemes ?? [];
    scheme.update(
      schemes.map((one) => [one, one]),
      valueAt(data, "scheme.name") ?? "auto",
    );
  }

  function showDraft(): void {
    editor.open(drafts.current);
    shape.update([["", "Pick a shape…"], ...SHAPES], "");
    remove.hidden = drafts.current.title !== undefined;
    showValues();
  }

  /** Files that the case names are added to it. Any other starts a new case. */
  async function open(chosen: readonly File[]): Promise<void> {
    const files = await readFiles(chosen);
    const named = meshFiles(dataOf(editor.text) ?? {}).filter(({ path }) => !builtInMesh(path));
    if (named.some(({ path }) => files.has(fileName(path))) && !chosen.some(({ name }) => isCaseFile(name))) {
      drafts.attach(files);
      runner.outcome.value = `The case now has ${[...files.keys()].join(", ")}.`;
    } else if (files.size > 0) {
      drafts.add(caseOfFiles(files));
      details.open = true;
    }
    showDraft();
  }

  async function run(): Promise<void> {
    const { current } = drafts;
    const { name, text } = current;
    editor.mark(undefined);
    const cause = await runner.run({ ...current });
    const line = cause?.startsWith(name) && /^, line (\d+)/.exec(cause.slice(name.length))?.[1];
    if (!line || drafts.current !== current || current.text !== text) return;
    details.open = true;
    editor.mark(Number(line));
  }

  function share(): void {
    link.value = linkTo(drafts.current);
    linkField.hidden = false;
    link.select();
    // If the browser refuses, the link is there to be copied by hand.
    navigator.clipboard?.writeText(link.value).catch(() => {});
  }

  const chooser = element("input", { type: "file", multiple: true, hidden: true });
  chooser.onchange = () => void attempt(() => open([...(chooser.files ?? [])])).then(() => (chooser.value = ""));
  const widen = button("Widen", () => (widen.ariaPressed = String(document.body.classList.toggle("wide-editor"))), {
    id: "widen",
    ariaPressed: "false",
  });
  editor.addEventListener("edit", () => {
    drafts.write(editor.text);
    showValues();
  });
  addEventListener("hashchange", () => {
    if (location.hash.includes("case=")) void attempt(() => followLink() && showDraft());
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const drop = (event: DragEvent): void => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    void attempt(() => open(files));
  };
  addEventListener("drop", drop, { capture: true });

  details.append(
    editor,
    row(
      button("Undo", () => editor.undo()),
      button("Redo", () => editor.redo()),
      button("Reset", () => editor.replace(drafts.current.original)),
      widen,
      remove,
    ),
  );
  const panel = group(
    "Playground",
    picker.root,
    shape.root,
    row(
      button("Open file", () => chooser.click()),
      element("small", {}, "or drop an aerofoil, a mesh or a case"),
      chooser,
    ),
    ...boxes.roots.slice(0, -1),
    scheme.root,
    ...boxes.roots.slice(-1),
    row(
      button("Run", () => void run(), { className: "primary" }),
      runner.stop,
      button("Download", () => void attempt(async () => download(...(await downloadable(drafts.current))))),
      button("Share", () => void attempt(share)),
    ),
    linkField,
    runner.outcome,
    runner.notes,
    details,
  );
  panel.id = "playground";
  app.side.prepend(panel);
  showDraft();
}
