import { ELEMENTS } from "../fields/cell-field.js";

export const TEXTURE_WIDTH: number = 2048;
const CONTOURS = 16;
export const MAX_LEVELS: number = 64;

export const VERTEX_SHADER: string = `
uniform vec2 centre, zoom;
in vec2 position;
in vec3 place;
out vec2 reference, onPanel;
flat out int cell;
void main() {
  reference = place.xy;
  cell = int(place.z);
  onPanel = (position - centre) * zoom;
  gl_Position = vec4(onPanel, 0., 1.);
}`;

/** How many RGBA texels hold one cell's values. */
export function texelsPerCell(degree: number, components: number): number {
  return Math.ceil((ELEMENTS[degree].size * components) / 4);
}

/** A difference takes two passes: one stores the subtrahend of each pixel, as the bits of a float, and one subtracts it. */
export type Pass = "field" | "subtrahend" | "difference";

const SHOWN: Record<Pass, string> = {
  field: "",
  // The bits are inverted, so that a cleared pixel reads as no value.
  subtrahend: "colour = vec4((uvec4(~floatBitsToUint(shown)) >> uvec4(0, 8, 16, 24)) & 255u) / 255.; return;",
  difference: `uvec4 bytes = uvec4(round(255. * texelFetch(subtrahend, ivec2(gl_FragCoord.xy), 0))) << uvec4(0, 8, 16, 24);
  uint bits = bytes.x | bytes.y | bytes.z | bytes.w;
  hasValue = bits != 0u;
  shown -= hasValue ? uintBitsToFloat(~bits) : 0.;`,
};

/** Evaluates the Lagrange basis at every pixel. f[m] holds, for each barycentric coordinate, the factor of order m. */
export function fragmentShader(degree: number, components: number, pass: Pass): string {
  const { size, nodes } = ELEMENTS[degree];
  const texels = texelsPerCell(degree, components);
  const lines = (count: number, line: (i: number) => string): string =>
    Array.from({ length: count }, (_, i) => line(i)).join("\n");
  const term = (i: number): string => {
    const [j, l] = [Math.round(degree * nodes[2 * i]), Math.round(degree * nodes[2 * i + 1])];
    const k = components * i;
    return `u += f${degree - j - l}.x * f${j}.y * f${l}.z * c${k >> 2}.${"xyzw".slice(k & 3, (k & 3) + components)};`;
  };
  return `
precision highp float;
precision highp int;
uniform highp sampler2D values, subtrahend;
uniform vec4 viewport;
uniform float gain;
uniform sampler2D colours;
uniform vec2 range;
uniform float levels[${MAX_LEVELS}];
uniform int levelCount;
uniform float contours, mesh, pixelRatio;
in vec2 reference, onPanel;
flat in int cell;
out vec4 colour;

vec4 texel(int k) { return texelFetch(values, ivec2(k % ${TEXTURE_WIDTH}, k / ${TEXTURE_WIDTH}), 0); }
float slope(float f) { return max(length(vec2(dFdx(f), dFdy(f))), 1e-20); }
float line(float pixels, float width) { return clamp(0.5 * width * pixelRatio + 0.5 - pixels, 0., 1.); }

void main() {
  // Corners are snapped to a grid within the pixel. That shift would show in a small difference, so it is taken back.
  vec2 shift = ${pass === "field" ? "vec2(0.)" : "gl_FragCoord.xy - viewport.xy - 0.5 * (onPanel + 1.) * viewport.zw"};
  vec2 exact = reference + shift.x * dFdx(reference) + shift.y * dFdy(reference);
  vec3 lambda = vec3(1. - exact.x - exact.y, exact);
  vec3 f0 = vec3(1.);
  ${lines(degree, (m) => `vec3 f${m + 1} = f${m} * (${degree}. * lambda - ${m}.) / ${m + 1}.;`)}
  ${lines(texels, (i) => `vec4 c${i} = texel(${texels} * cell + ${i});`)}
  ${components === 1 ? "float u = 0.;" : "vec2 u = vec2(0.);"}
  ${lines(size, term)}
  float shown = gain * ${components === 1 ? "u" : "length(u)"};
  bool hasValue = true;
  ${SHOWN[pass]}
  float s = (shown - range.x) / range.y;
  vec3 rgb = texture(colours, vec2((0.5 + 255. * clamp(s, 0., 1.)) / 256., 0.5)).rgb;

  // Levels lie between the steps of the range, so that none is 0, where a field at rest is only noise.
  float level = ${CONTOURS}. * s;
  float onContour = line(abs(fract(level) - 0.5) / slope(level), 1.) * step(0., s) * step(s, 1.);
  float toLevel = 1e20;
  for (int i = 0; i < levelCount; i++) toLevel = min(toLevel, abs(s - levels[i]));
  if (levelCount > 0) onContour = line(toLevel / slope(s), 1.);
  vec3 toSides = lambda / vec3(slope(lambda.x), slope(lambda.y), slope(lambda.z));
  float onSide = line(min(toSides.x, min(toSides.y, toSides.z)), 0.7);
  vec3 ink = vec3(dot(rgb, vec3(0.3, 0.6, 0.1)) < 0.25 ? 1. : 0.);
  colour = vec4(mix(rgb, ink, max(0.7 * contours * onContour, 0.45 * mesh * onSide)), 1.);
  if (isnan(s) || !hasValue) discard;
}`;
}
