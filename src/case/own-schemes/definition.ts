import type { Scheme } from "../../correction/algebra/scheme.js";
import type { CellCoefficient } from "../../fem/functions.js";

/** What a case's [scheme] gives to a function that makes a scheme. A key that the case lacks is undefined. */
export type SchemeOptions<Own = Record<never, number>> = Own & {
  readonly artificialViscosity: CellCoefficient;
  readonly filterWidth: CellCoefficient;
  readonly filter: "stokes" | "helmholtz";
  readonly order: number;
  readonly corrections: number;
};

/** A scheme for any equation, or a function of the case's options that returns one. */
export type SchemeDefinition = Scheme<never> | ((options: never) => Scheme<never>);

/** @internal A scheme that the user's program or command line supplies. A case can only name it. */
export interface OwnScheme {
  readonly definition: SchemeDefinition;
  /** Where it was defined or, given an error that it threw, where that arose. */
  readonly placeOf: (error?: unknown) => string;
}

/** @internal By the name that a case uses. */
export type OwnSchemes = ReadonlyMap<string, OwnScheme>;
