import type { Flow } from "../../../equations/navier-stokes/flow.js";
import { adc, adm } from "../../../equations/navier-stokes/schemes/adm.js";
import { avDdc } from "../../../equations/navier-stokes/schemes/av-ddc.js";
import { savBdf } from "../../../equations/navier-stokes/schemes/sav-bdf.js";
import { savDdc } from "../../../equations/navier-stokes/schemes/sav-ddc.js";
import { galerkin } from "../../../equations/schemes/galerkin.js";
import { whole } from "../../document/ranges.js";
import { readDc, type SchemeTable } from "../scheme.js";

export const FLOW_SCHEMES: SchemeTable<Flow> = {
  galerkin: (keys) => galerkin(keys.bdfOrder()),
  dc: readDc,
  "av-ddc": (keys) => keys.corrected(avDdc(keys.viscosity())),
  "sav-ddc": (keys) => keys.corrected(savDdc(keys.viscosity())),
  "sav-bdf": (keys) => keys.corrected(savBdf(keys.viscosity())),
  adm: (keys) => adm({ ...keys.filter(), ...keys.order(whole(0, 1), 0) }),
  adc: (keys) => adc(keys.filter()),
};
