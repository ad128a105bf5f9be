import * as z from "zod/mini";
import { type Key, lookUp } from "../document/key.js";
import type { Scope } from "../document/scope.js";

export const AXISYMMETRIC: Key = ["physics", "axisymmetric"];

/** For [physics]. */
export const axisymmetryKeys = { axisymmetric: z.optional(z.boolean({ error: "must be true or false." })) };

export const isAxisymmetric = ({ whole }: Scope): boolean => lookUp(whole.data, AXISYMMETRIC) === true;

/** Refuses a key that has a meaning in the plane only. */
export function requirePlane(scope: Scope, key: Key, reason: string): void {
  if (isAxisymmetric(scope)) throw scope.document.error(key, `${reason} Remove this, or physics.axisymmetric.`);
}
