import * as three from "three";
import type { CellField, Panel, Scene } from "../model.js";
import { colourAt } from "./colour-maps.js";
import { cellGeometry } from "./geometry.js";
import { fragmentShader, MAX_LEVELS, type Pass, texelsPerCell, TEXTURE_WIDTH, VERTEX_SHADER } from "./shaders.js";

/** Objects on the graphics card, each kept for as long as every picture uses it. */
class Pool<Key, Value extends { dispose(): void }> {
  readonly #values: Map<Key, Value> = new Map();
  readonly #used: Set<Key> = new Set();

  get(key: Key, make: () => Value): Value {
    const value = this.#values.get(key) ?? make();
    this.#values.set(key, value);
    this.#used.add(key);
    return value;
  }

  sweep(): void {
    for (const [key, value] of this.#values) {
      if (this.#used.delete(key)) continue;
      value.dispose();
      this.#values.delete(key);
    }
  }
}

/** Draws fields, with their contours and their mesh. It throws if the browser has no WebGL 2. */
export class Renderer {
  readonly #gl: three.WebGLRenderer;
  readonly #camera: three.Camera = new three.Camera();
  readonly #geometries: Pool<CellField["mesh"], three.BufferGeometry> = new Pool();
  readonly #textures: Pool<CellField | string, three.DataTexture> = new Pool();
  readonly #materials: Pool<string, three.RawShaderMaterial> = new Pool();
  readonly #targets: Pool<string, three.WebGLRenderTarget> = new Pool();
  #scene?: Scene;

  constructor(canvas: HTMLCanvasElement) {
    this.#gl = new three.WebGLRenderer({ canvas, depth: false, preserveDrawingBuffer: true });
    this.#gl.autoClear = false;
    canvas.addEventListener("webglcontextrestored", () => this.#scene && this.draw(this.#scene));
  }

  draw(scene: Scene): void {
    const gl = this.#gl;
    const { width, height, pixelRatio } = scene;
    const before = this.#scene;
    if (before?.width !== width || before.height !== height || before.pixelRatio !== pixelRatio) {
      gl.setDrawingBufferSize(width, height, pixelRatio);
    }
    this.#scene = scene;
    gl.setClearColor(scene.background);
    gl.clear();
    for (const panel of scene.panels) {
      const { operands } = panel.field;
      if (operands) this.#drawDifference(panel, scene, operands);
      else this.#drawPass("field", panel.field, panel, scene);
    }
    for (const pool of [this.#geometries, this.#textures, this.#materials, this.#targets]) pool.sweep();
  }

  /** Each field is evaluated at every pixel on its own mesh, so the meshes need have nothing in common. */
  #drawDifference(panel: Panel, scene: Scene, [minuend, subtrahend]: readonly [CellField, CellField]): void {
    const gl = this.#gl;
    const { width, height } = gl.domElement;
    const target = this.#targets.get(
      `${width} ${height}`,
      () => new three.WebGLRenderTarget(width, height, { depthBuffer: false }),
    );
    target.viewport.fromArray(viewportOf(panel, scene));
    gl.setRenderTarget(target);
    gl.setClearColor(0, 0);
    gl.clear();
    this.#drawPass("subtrahend", subtrahend, panel, scene);
    gl.setRenderTarget(null);
    this.#drawPass("difference", minuend, panel, scene, target.texture);
  }

  #drawPass(pass: Pass, field: CellField, panel: Panel, scene: Scene, subtrahend?: three.Texture): void {
    const { left, top, width, height } = panel.area;
    if (pass !== "subtrahend") this.#gl.setViewport(left, scene.height - top - height, width, height);
    const geometry = this.#geometries.get(field.mesh, () => cellGeometry(field.mesh));
    const object = new three.Mesh(geometry, this.#materialFor(pass, field, panel, scene, subtrahend));
    this.#gl.render(Object.assign(object, { frustumCulled: false }), this.#camera);
  }

  #materialFor(pass: Pass, field: CellField, panel: Panel, scene: Scene, subtrahend?: three.Texture): three.Material {
    const { area, range, colourMap, levels = [] } = panel;
    const { camera, overlays, pixelRatio } = scene;
    const { degree, components, mesh } = field;
    // Both operands of a difference come out in the unit of the first, each less its own offset.
    const [first, second] = panel.field.operands?.map(normalisation) ?? [normalisation(field)];
    const [offset, unit] = [first.offset - (second?.offset ?? 0), first.unit];
    const values = {
      gain: normalisation(field).unit / unit,
      subtrahend: subtrahend ?? null,
      viewport: viewportOf(panel, scene),
      centre: [camera.centre[0] - mesh.vertices[0], camera.centre[1] - mesh.vertices[1]],
      zoom: [2 / (camera.scale * area.width), 2 / (camera.scale * area.height)],
      range: range[1] > range[0] ? [(range[0] - offset) / unit, (range[1] - range[0]) / unit] : [-1e6, 2e6],
      values: this.#textures.get(field, () => valueTexture(field)),
      colours: this.#textures.get(colourMap, () => colourTexture(colourMap)),
      contours: Number(overlays.has("contours")),
      levels: Float32Array.from(
        { length: MAX_LEVELS },
        (_, i) => ((levels[i] ?? 0) - range[0]) / (range[1] - range[0] || 1e-20),
      ),
      levelCount: levels.length,
      mesh: Number(overlays.has("mesh")),
      pixelRatio,
    };
    const material = this.#materials.get(`${degree} ${components} ${pass}`, () => {
      const shaders = { vertexShader: VERTEX_SHADER, fragmentShader: fragmentShader(degree, components, pass) };
      return new three.RawShaderMaterial({ ...shaders, glslVersion: three.GLSL3, depthTest: false });
    });
    for (const [name, value] of Object.entries(values)) (material.uniforms[name] ??= { value }).value = value;
    material.uniformsNeedUpdate = true;
    return material;
  }
}

/** In the canvas's own pixels, from its lower left corner, rounded as three rounds them. */
function viewportOf({ area: { left, top, width, height } }: Panel, scene: Scene): number[] {
  return [left, scene.height - top - height, width, height].map((length) => Math.round(length * scene.pixelRatio));
}

/** Single precision suffices for (value − offset) / unit, whatever the field's level and scale. */
function normalisation({ range: [least, greatest] }: CellField): { offset: number; unit: number } {
  return { offset: least, unit: greatest - least || 1 };
}

function valueTexture(field: CellField): three.DataTexture {
  const { mesh, degree, components, values } = field;
  const { offset, unit } = normalisation(field);
  const [count, stride] = [values.length / mesh.cellCount, 4 * texelsPerCell(degree, components)];
  const height = Math.ceil((mesh.cellCount * stride) / (4 * TEXTURE_WIDTH));
  const data = new Float32Array(4 * TEXTURE_WIDTH * height);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let i = 0; i < count; i++) data[cell * stride + i] = (values[cell * count + i] - offset) / unit;
  }
  const texture = new three.DataTexture(data, TEXTURE_WIDTH, height, three.RGBAFormat, three.FloatType);
  return Object.assign(texture, { needsUpdate: true });
}

function colourTexture(name: string): three.DataTexture {
  const texels = Array.from({ length: 256 }, (_, i) => [...colourAt(name, i / 255), 255]);
  const texture = new three.DataTexture(Uint8Array.from(texels.flat()), 256, 1);
  return Object.assign(texture, { magFilter: three.LinearFilter, minFilter: three.LinearFilter, needsUpdate: true });
}
