import * as z from "zod/mini";
import type { CaseDocument } from "../document/document.js";
import { oneOf, validate } from "../document/schema.js";
import { convectionDiffusionCase } from "./convection-diffusion/equation.js";
import type { Equation } from "./equation.js";
import { fluidFluidCase } from "./fluid-fluid/equation.js";
import { navierStokesCase } from "./navier-stokes/equation.js";
import { reactionDiffusionCase } from "./reaction-diffusion/equation.js";
import { weakFormCase } from "./weak-form/equation.js";

export const EQUATIONS: Readonly<Record<string, Equation>> = {
  "navier-stokes": navierStokesCase,
  "convection-diffusion": convectionDiffusionCase,
  "reaction-diffusion": reactionDiffusionCase,
  "fluid-fluid": fluidFluidCase,
  "weak-form": weakFormCase,
};

export function findEquation(document: CaseDocument): Equation {
  return EQUATIONS[validate(document, z.object({ equation: oneOf(Object.keys(EQUATIONS)) })).equation];
}
