import * as z from "zod/mini";
import type { Scheme } from "../../correction/algebra/scheme.js";
import { lerayAlpha } from "../../equations/navier-stokes/models/leray.js";
import { smagorinsky } from "../../equations/navier-stokes/models/smagorinsky.js";
import type { FlowModel } from "../../equations/navier-stokes/schemes/les-c.js";
import type { Diffusive } from "../../equations/operators.js";
import type { FiniteElementProblem } from "../../equations/problem.js";
import { scaledAuto } from "../../equations/schemes/auto.js";
import { dc, type DcOptions, type ViscosityOptions } from "../../equations/schemes/dc.js";
import { formFrom } from "../../equations/user-form.js";
import type { CellCoefficient } from "../../fem/functions.js";
import { formSchema, formSource } from "../document/forms.js";
import { cellCoefficient } from "../document/functions.js";
import { fraction, positive, type Range, whole } from "../document/ranges.js";
import { formula, named, oneOf, table, text } from "../document/schema.js";
import type { Scope } from "../document/scope.js";
import { type OptionReaders, readOwnScheme } from "../own-schemes/read.js";
import type { SchemeSetup } from "../results/summary.js";

const MAX_CORRECTIONS = 100;

const optionKeys = {
  degree: z.optional(formula),
  order: z.optional(formula),
  corrections: z.optional(formula),
  artificial_viscosity: z.optional(formula),
  tolerance: z.optional(formula),
  acceleration: z.optional(formula),
  subgrid: z.optional(formula),
  subgrid_power: z.optional(formula),
  filter: z.optional(oneOf(["stokes", "helmholtz"])),
  filter_width: z.optional(formula),
  model: z.optional(formSchema),
  smagorinsky_constant: z.optional(formula),
  grad_div: z.optional(formula),
  convection: z.optional(oneOf(["skew", "emac"])),
  options: named(formula),
};

export type SchemeSpec = z.output<z.ZodMiniObject<typeof optionKeys, z.core.$strict>> & { readonly name: string };

/** An equation's schemes by name. Each reads the keys that it needs. */
export type SchemeTable<P> = Readonly<Record<string, (keys: SchemeKeys) => Scheme<P>>>;

export function schemeSchema<P>(schemes: SchemeTable<P>): z.ZodMiniType<SchemeSpec> {
  const names = Object.keys(schemes);
  // Any name passes here, so that an editor or the viewer can read a case without the user's own schemes.
  const name = z.union([oneOf(names), text], { error: `must be the name of a scheme, such as ${names.join(", ")}.` });
  if (!names.includes("auto")) return table({ name, ...optionKeys });
  return z.prefault(table({ name: z.prefault(name, "auto"), ...optionKeys }), { options: {} });
}

/** Reads the options of a scheme, and keeps track of them for the summary. */
export class SchemeKeys {
  readonly used: Set<string> = new Set(["name", "degree", "options"]);
  readonly usedOptions: Map<string, number> = new Map();
  readonly shown: Partial<Record<keyof SchemeSetup, number | string>> = {};
  readonly #spec: SchemeSpec;
  readonly #scope: Scope;

  constructor(spec: SchemeSpec, scope: Scope) {
    this.#spec = spec;
    this.#scope = scope;
  }

  /** The factor on what the scheme adds to the equation. */
  get strength(): number {
    return this.#scope.variation.viscosity ?? 1;
  }

  order(range: Range, otherwise: number): { order: number } {
    this.used.add("order");
    return { order: (this.shown.order = this.#scope.optionalNumber(this.#spec.order, range) ?? otherwise) };
  }

  bdfOrder(): { order: number } {
    const read = this.order(whole(1, 3), 2);
    if (this.#scope.isSteady) delete this.shown.order;
    return read;
  }

  corrections(): Omit<DcOptions, "artificialViscosity"> {
    const scope = this.#scope;
    const { corrections, tolerance, acceleration, subgrid, subgrid_power: power } = this.#spec;
    const steadyOnly = tolerance ?? acceleration ?? subgrid;
    if (steadyOnly && !scope.isSteady)
      throw scope.document.error(steadyOnly.key, "this serves a steady case only. Remove it.");
    for (const key of ["corrections", "tolerance", "acceleration", ...(subgrid ? ["subgrid_power"] : [])])
      this.used.add(key);
    return {
      corrections: scope.optionalNumber(corrections, tolerance ? whole(1) : whole(0, MAX_CORRECTIONS)),
      tolerance: (this.shown.tolerance = scope.optionalNumber(tolerance, fraction)),
      acceleration: (this.shown.acceleration = scope.optionalNumber(acceleration, whole(0, MAX_CORRECTIONS))),
      subgrid: subgrid && {
        coefficient: this.#coefficient("subgrid", "subgrid", "h^3"),
        power: scope.optionalNumber(power, positive),
      },
    };
  }

  /** A scheme with one correction, or its predictor alone. */
  corrected<P>(scheme: Scheme<P>): Scheme<P> {
    const corrections = this.#scope.optionalNumber(this.#spec.corrections, whole(0));
    if (corrections === undefined || corrections > 1) return scheme;
    this.used.add("corrections");
    return { ...scheme, corrections };
  }

  viscosity(): ViscosityOptions {
    return { artificialViscosity: this.#coefficient("artificial_viscosity", "artificialViscosity", "0.1*h") };
  }

  filter(): { filter: "stokes" | "helmholtz"; filterWidth: CellCoefficient } {
    this.used.add("filter");
    const filter = (this.shown.filter = this.#spec.filter ?? "stokes");
    return { filter, filterWidth: this.#coefficient("filter_width", "filterWidth", "h/4") };
  }

  /** The model of les-c: a built-in one by its name, or else the user's form. */
  model(): FlowModel {
    const { model, smagorinsky_constant: given } = this.#spec;
    const { document } = this.#scope;
    const choices = 'Give "smagorinsky", "leray-alpha", or an integrand such as "h^2 * inner(grad(u), grad(v))".';
    if (!model) throw document.error(["scheme", "model"], `missing. ${choices}`);
    const source = formSource(model, this.#scope);
    this.used.add("model");
    this.shown.model = source.text;
    if (source.text === "leray-alpha") return lerayAlpha(this.filter());
    if (source.text === "smagorinsky") {
      this.used.add("smagorinsky_constant");
      const constant = (this.shown.smagorinskyConstant = this.#scope.optionalNumber(given, positive));
      return smagorinsky({ constant, filterWidth: this.#coefficient("filter_width", "filterWidth", "h/2") });
    }
    if (/^[\p{L} -]*$/u.test(source.text))
      throw document.error(["scheme", "model"], `there is no model "${source.text}". ${choices}`);
    const terms = formFrom(source);
    return (flow, u) => document.blame(["scheme", "model"], () => terms(flow, u));
  }

  /** The keys that the case gives, by the names under which a scheme of the user's own reads them. */
  readers(): OptionReaders {
    const spec = this.#spec;
    const readers = new Map<string, () => unknown>();
    if (spec.artificial_viscosity) readers.set("artificialViscosity", () => this.viscosity().artificialViscosity);
    if (spec.filter_width) readers.set("filterWidth", () => this.filter().filterWidth);
    if (spec.filter ?? spec.filter_width) readers.set("filter", () => this.filter().filter);
    if (spec.order) readers.set("order", () => this.order(whole(0), 0).order);
    if (spec.corrections) {
      readers.set("corrections", () => {
        this.used.add("corrections");
        return this.#scope.optionalNumber(spec.corrections, whole(0, MAX_CORRECTIONS));
      });
    }
    for (const [name, value] of Object.entries(spec.options))
      readers.set(name, () => this.usedOptions.set(name, this.#scope.number(value)).get(name));
    return readers;
  }

  #coefficient(
    key: "artificial_viscosity" | "filter_width" | "subgrid",
    name: keyof SchemeSetup,
    example: string,
  ): CellCoefficient {
    const given = this.#spec[key];
    if (!given) {
      const advice = `missing. The scheme ${this.#spec.name} needs it: give a number, or an expression such as "${example}".`;
      throw this.#scope.document.error(["scheme", key], advice);
    }
    const own = cellCoefficient(this.#scope, given);
    const factor = this.strength;
    const value: CellCoefficient = typeof own === "number" ? factor * own : (cell) => factor * own(cell);
    this.used.add(key);
    this.shown[name] =
      typeof value === "number" ? value : factor === 1 ? given.source : `${factor} * (${given.source})`;
    return value;
  }
}

export const readAuto = (keys: SchemeKeys): Scheme<FiniteElementProblem> => scaledAuto(keys.strength);
export const readDc = (keys: SchemeKeys): Scheme<Diffusive> => dc({ ...keys.viscosity(), ...keys.corrections() });

/** Degree 3 gives far more accuracy for its cost, and the meshes that `auto` chooses are made for it. */
const AUTO_DEGREE = 3;

export function readScheme<P>(
  schemes: SchemeTable<P>,
  spec: SchemeSpec,
  scope: Scope,
): { scheme: Scheme<P>; setup: SchemeSetup } {
  const { name } = spec;
  const { defaultDegree = name === "auto" ? AUTO_DEGREE : 2, degreeShift = 0 } = scope.variation;
  const degree = Math.max(1, (scope.optionalNumber(spec.degree, whole(1, 4)) ?? defaultDegree) + degreeShift);
  if (name === "auto" && !Object.hasOwn(schemes, name))
    throw scope.document.error(
      ["scheme", "name"],
      `auto does not serve this equation. Choose from ${Object.keys(schemes).join(", ")}.`,
    );
  const keys = new SchemeKeys(spec, scope);
  const scheme = Object.hasOwn(schemes, name)
    ? schemes[name](keys)
    : readOwnScheme<P>(name, Object.keys(schemes), keys.readers(), scope);
  // An unused key is not an error, so that one override can switch the scheme.
  for (const key of Object.keys(spec)) if (!keys.used.has(key)) scope.note(["scheme", key], `not used by ${name}.`);
  for (const key of Object.keys(spec.options))
    if (!keys.usedOptions.has(key)) scope.note(["scheme", "options", key], `not used by ${name}.`);
  const options = keys.usedOptions.size > 0 ? { options: Object.fromEntries(keys.usedOptions) } : {};
  return {
    scheme,
    setup: { name, degree, corrections: scheme.corrections, ...(keys.shown as Partial<SchemeSetup>), ...options },
  };
}
