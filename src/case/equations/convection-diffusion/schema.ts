import * as z from "zod/mini";
import { cnDc } from "../../../equations/convection-diffusion/schemes/cn-dc.js";
import { supg } from "../../../equations/convection-diffusion/schemes/supg.js";
import type { Transport } from "../../../equations/convection-diffusion/transport.js";
import { galerkin } from "../../../equations/schemes/galerkin.js";
import { commonKeys } from "../../document/common.js";
import { termsSchema } from "../../document/forms.js";
import { formula, named, pair, table } from "../../document/schema.js";
import { axisymmetryKeys } from "../../mesh/axisymmetry.js";
import { boundaryKeys } from "../../mesh/boundaries.js";
import { meshSchema } from "../../mesh/mesh.js";
import { readAuto, readDc, schemeSchema, type SchemeTable } from "../scheme.js";

export const TRANSPORT_SCHEMES: SchemeTable<Transport> = {
  auto: readAuto,
  galerkin: (keys) => galerkin(keys.bdfOrder()),
  supg: (keys) => supg(keys.bdfOrder()),
  dc: readDc,
  "cn-dc": (keys) => cnDc(keys.viscosity()),
};

const physicsKeys = { diffusivity: formula, absorption: z.optional(formula), source: z.optional(formula) };
const conditionKeys = { value: z.optional(formula), flux: z.optional(formula), robin: z.optional(pair) };
const sharedKeys = {
  terms: termsSchema,
  initial: z.optional(table({ value: formula })),
  exact: z.optional(table({ value: formula })),
  scheme: schemeSchema(TRANSPORT_SCHEMES),
};

/** [scalar] in the case of a flow, which supplies the mesh, the velocity and the periodic pairs. */
export const carriedSchema = table({
  physics: table({ ...physicsKeys, buoyancy: z.optional(pair) }),
  boundary: named(table(conditionKeys)),
  ...sharedKeys,
});

export const transportSchema = table({
  ...commonKeys,
  mesh: meshSchema,
  physics: table({ ...physicsKeys, ...axisymmetryKeys, velocity: z.optional(pair) }),
  boundary: named(table({ ...boundaryKeys, ...conditionKeys })),
  ...sharedKeys,
  probes: named(pair),
});

export type CarriedSpec = z.output<typeof carriedSchema>;
export type TransportSpec = z.output<typeof transportSchema>;
