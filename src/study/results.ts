import { formatKey, type Key, type Table } from "../case/document/key.js";
import type { Summary } from "../case/results/summary.js";

export const STUDY_FORMAT = 1;

export interface MemberResult {
  /** The varied keys and their values. */
  readonly set: Table;
  /** Relative to the study's folder. */
  readonly folder: string;
  readonly status: "finished" | "failed" | "unfinished";
  readonly error?: string;
  /** Whether all its error bars are met, if it has any. */
  readonly met?: boolean;
  /** The resolved case. */
  readonly case: Table;
  /** It holds the version and the mesh's hash. Null unless the member has finished. */
  readonly summary: Summary | null;
}

export const valueText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export function setText(set: Table): string {
  return Object.entries(set)
    .map(([key, value]) => `${key} = ${valueText(value)}`)
    .join(", ");
}

export const isError = (quantity: string): boolean => /^(scalar\.)?errors\./.test(quantity);

/** The numbers of a run that go into tables, by their places in the summary. */
export function quantitiesOf(summary: Summary | null): Map<string, number> {
  const found = new Map<string, number>();
  const add = (key: Key, values: Readonly<Record<string, unknown>>): void => {
    for (const [name, value] of Object.entries(values)) {
      if (typeof value === "number") found.set(formatKey([...key, name]), value);
      else if (Array.isArray(value)) add([...key, name], { 0: value[0], 1: value[1] });
    }
  };
  summary?.errors?.forEach(({ l2, h1 }, stage) => add(["errors", String(stage)], { l2, h1 }));
  summary?.scalar?.errors?.forEach(({ l2, h1 }, stage) => add(["scalar", "errors", String(stage)], { l2, h1 }));
  for (const [name, force] of Object.entries(summary?.forces ?? {})) {
    for (const part of ["drag", "lift"] as const) {
      if (force.periodic) add(["forces", name, "periodic", part], force.periodic[part]);
      else if (summary?.regime === "irregular")
        add(["forces", name, part], { mean: force[part].mean, rms: force[part].rms });
      else add(["forces", name, part], { final: force[part].final, max: summary?.time && force[part].max });
    }
    const { mean, final } = force.moment ?? {};
    add(["forces", name, "moment"], force.periodic || summary?.regime === "irregular" ? { mean } : { final });
    add(["forces", name, "periodic"], { strouhal: force.periodic?.strouhal });
    if (summary?.regime === "irregular") add(["forces", name], { strouhal: force.strouhal });
  }
  for (const [name, { velocity, pressure, value, values }] of Object.entries(summary?.probes ?? {})) {
    add(["probes", name], { velocity });
    add(["probes", name, ...(values ? ["values"] : [])], values ?? { pressure, value });
  }
  for (const [name, { final, max }] of Object.entries(summary?.integrals ?? {}))
    add(["integrals", name], { final, max: summary?.time && max });
  for (const [name, { final, mean }] of Object.entries(summary?.fluxes ?? summary?.scalar?.fluxes ?? {})) {
    const isOscillating = summary?.regime === "periodic" || summary?.regime === "irregular";
    add([...(summary?.fluxes ? [] : ["scalar"]), "fluxes", name], isOscillating ? { mean } : { final });
  }
  const { modes, onset } = summary?.analysis?.stability ?? {};
  const { growthRate, angularFrequency } = modes?.[0] ?? {};
  add(["analysis", "stability", "modes", "0"], { growthRate, angularFrequency });
  add(["analysis", "stability", "onset"], { value: onset?.value });
  for (const { label, quantity, result } of summary?.reference ?? [])
    if (!found.has(quantity)) add(["reference"], { [label]: result });
  return found;
}
