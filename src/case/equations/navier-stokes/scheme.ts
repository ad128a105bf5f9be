import type { Flow, FlowOptions } from "../../../equations/navier-stokes/flow.js";
import { adc, adm } from "../../../equations/navier-stokes/schemes/adm.js";
import { avDdc } from "../../../equations/navier-stokes/schemes/av-ddc.js";
import { lesC } from "../../../equations/navier-stokes/schemes/les-c.js";
import { savBdf } from "../../../equations/navier-stokes/schemes/sav-bdf.js";
import { savDdc } from "../../../equations/navier-stokes/schemes/sav-ddc.js";
import { galerkin } from "../../../equations/schemes/galerkin.js";
import { cellCoefficient } from "../../document/functions.js";
import { whole } from "../../document/ranges.js";
import { Scope } from "../../document/scope.js";
import { readAuto, readDc, readScheme, type SchemeSpec, type SchemeTable } from "../scheme.js";

export const FLOW_SCHEMES: SchemeTable<Flow> = {
  auto: readAuto,
  galerkin: (keys) => galerkin(keys.bdfOrder()),
  dc: readDc,
  "av-ddc": (keys) => keys.corrected(avDdc(keys.viscosity())),
  "sav-ddc": (keys) => keys.corrected(savDdc(keys.viscosity())),
  "sav-bdf": (keys) => keys.corrected(savBdf(keys.viscosity())),
  adm: (keys) => adm({ ...keys.filter(), ...keys.order(whole(0, 1), 0) }),
  adc: (keys) => adc(keys.filter()),
  "les-c": (keys) => keys.corrected(lesC({ model: keys.model() })),
};

/** A flow's scheme, and the keys of [scheme] that choose its elements and the form of its terms. */
export function readFlowScheme<P>(
  schemes: SchemeTable<P>,
  spec: SchemeSpec,
  scope: Scope,
): ReturnType<typeof readScheme<P>> & { options: ElementOptions } {
  const { grad_div: gamma, convection, ...rest } = spec;
  const { scheme, setup } = readScheme(schemes, rest, scope);
  const gradDiv = gamma && cellCoefficient(scope, gamma, ["h", "x", "y"]);
  return {
    scheme,
    setup: { ...setup, gradDiv: typeof gradDiv === "function" ? gamma?.source : gradDiv, convection },
    options: { degree: setup.degree, gradDiv, convection },
  };
}

export type ElementOptions = Pick<FlowOptions, "gradDiv" | "convection"> & { readonly degree: number };
