import { readFileSync } from "node:fs";
import { parse, resolve } from "node:path";
import { applyOverride, type Override, parseOverride } from "../case/document/override.js";
import { InputError } from "../errors.js";
import { statOf } from "../node/files.js";
import { type CaseFile, parseCase } from "../node/inputs/case-file.js";
import { loadOutline } from "../node/inputs/load-outline.js";
import { accuracyOverrides, parseAccuracy } from "../study/accuracy-option.js";
import { parseColumn } from "../study/columns.js";
import { type Body, BODY_FILE, namedBody, outlineBody } from "../study/polar/body.js";
import {
  CASE_FILE,
  caseText,
  checkOverrides,
  type Polar,
  polarCase,
  polarVariations,
  STUDY_FILE,
  studyText,
} from "../study/polar/case.js";
import { parseAngles, parseReynoldsNumbers } from "../study/polar/lists.js";
import { longestFirst, presentPolar } from "../study/polar/presentation.js";
import { runStudy, type SharedStudyOptions, slurmOptions } from "./study.js";

export interface PolarOptions extends SharedStudyOptions {
  readonly reynolds: readonly string[];
  readonly angles?: readonly string[];
  readonly steady?: boolean;
}

/** `defcor polar`: a study of a body in a stream, over Reynolds numbers and angles. */
export async function polar(pathOrName: string, options: PolarOptions): Promise<void> {
  const found = statOf(pathOrName);
  const body = found?.isFile() ? await loadBody(pathOrName) : namedBody(pathOrName);
  const wanted: Polar = {
    body,
    reynoldsNumbers: parseReynoldsNumbers(options.reynolds.join(",")),
    angles: parseAngles(options.angles?.join(",") ?? "0"),
    isSteady: options.steady ?? false,
  };
  const given = (options.set ?? []).map(parseOverride);
  checkOverrides(wanted, given);
  const requests = (options.accuracy ?? []).map(parseAccuracy);
  const columns = (options.column ?? []).map(parseColumn);

  // Nothing is written before every member is checked, so the members read the case from memory.
  const text = caseText(polarCase(wanted));
  const isBody = ({ key }: { key: Override["key"] }): boolean => key.join(".") === "mesh.holes.body.file";
  const read = (overrides: readonly Override[]): CaseFile => {
    const source = parseCase(text, CASE_FILE, false, overrides);
    return {
      ...source,
      inputs: source.inputs.map((input) => (isBody(input) ? { ...input, path: pathOrName } : input)),
    };
  };
  const set = [...given, ...accuracyOverrides(requests, read(given).document.data)];
  const { document, inputs } = read(set);
  const saved = inputs
    .filter((input) => !isBody(input))
    .reduce((data, { key, written }) => applyOverride(data, { key, value: resolve(written) }), document.data);

  await runStudy(
    {
      name: body.name,
      read,
      set,
      vary: polarVariations(wanted),
      together: false,
      columns,
      jobs: options.jobs,
      slurm: slurmOptions(options),
      order: longestFirst,
      present: (members) => presentPolar(body, members, columns),
      notes: body.notes,
      files: {
        [CASE_FILE]: caseText(saved),
        [STUDY_FILE]: studyText(wanted, columns),
        ...(found?.isFile() && { [BODY_FILE]: readFileSync(pathOrName) }),
      },
    },
    options,
  );
}

async function loadBody(path: string): Promise<Body> {
  const points = await loadOutline(path);
  try {
    return outlineBody(parse(path).name, points);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
