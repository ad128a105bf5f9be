import type { Vector2 } from "../../fem/functions.js";
import type { Mesh } from "../../mesh/mesh.js";

/** How a run differs from its case. The search for error bars solves a case in several such ways. */
export interface Variation {
  /** The degree of a case that gives none. */
  readonly defaultDegree?: number;
  /** Added to the degree of every field. */
  readonly degreeShift?: number;
  /** Replaces the case's mesh, whose named boundaries it has. No prelude is run then. */
  readonly mesh?: Mesh;
  /** Multiplies whatever the scheme adds to the equation: a viscosity, or the width of a filter. */
  readonly viscosity?: number;
  /** Multiplies the default distance of a stream's outer boundary. */
  readonly distance?: number;
  /** A stream's outer boundary gets the far field of a body with this force. */
  readonly farForce?: Vector2;
}
