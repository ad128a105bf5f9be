import * as z from "zod/mini";
import { convectionDiffusionCase } from "./convection-diffusion/equation.js";
import type { CaseDocument } from "../document/document.js";
import type { Equation } from "./equation.js";
import { fluidFluidCase } from "./fluid-fluid/equation.js";
import { navierStokesCase } from "./navier-stokes/equation.js";
import { reactionDiffusionCase } from "./reaction-diffusion/equation.js";
import { oneOf, validate } from "../document/schema.js";

export const EQUATIONS: Readonly<Record<string, Equation>> = {
  "navier-stokes": navierStokesCase,
  "convection-diffusion": convectionDiffusionCase,
  "reaction-diffusion": reactionDiffusionCase,
  "fluid-fluid": fluidFluidCase,
};

export function findEquation(document: CaseDocument): Equation {
  return EQUATIONS[validate(document, z.object({ equation: oneOf(Object.keys(EQUATIONS)) })).equation];
}
