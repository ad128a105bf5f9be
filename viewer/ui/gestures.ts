import type { Vector2 } from "../../src/fem/functions.js";
import type { Camera } from "../model.js";
import { panned, regionSeen, toDomain, zoomed } from "../render/camera.js";
import { button } from "./dom.js";
import type { Picture } from "./picture.js";
import type { Change, View } from "./view.js";

const KEY_PAN = 30;
const KEY_ZOOM = 1.25;
const PANS: Readonly<Record<string, Vector2>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Pan, zoom, reading values and drawing a line, by mouse, touch and keyboard. */
export class Gestures {
  /** While it is pressed, the next drag draws the line. */
  readonly lineButton: HTMLButtonElement = button("Draw line", () => this.#arm(!this.#isArmed), {
    ariaPressed: "false",
  });
  readonly #picture: Picture;
  readonly #change: Change;
  readonly #chosenCamera: () => View["camera"];
  readonly #pointers: Map<number, Vector2> = new Map();
  #lineStart?: Vector2;

  constructor(picture: Picture, change: Change, chosenCamera: () => View["camera"]) {
    this.#picture = picture;
    this.#change = change;
    this.#chosenCamera = chosenCamera;
    const { root } = picture;
    root.onpointerdown = (event) => this.#press(event);
    root.onpointermove = (event) => this.#move(event);
    root.onpointerup = root.onpointercancel = (event) => this.#release(event);
    root.onpointerleave = ({ pointerType }) => pointerType === "mouse" && picture.read(undefined);
    root.ondblclick = () => change({ camera: "all" });
    root.onkeydown = (event) => this.#key(event);
    root.addEventListener("wheel", (event) => this.#scroll(event), { passive: false });
  }

  get #isArmed(): boolean {
    return this.lineButton.ariaPressed === "true";
  }

  /** Events may outrun the drawing, so the chosen camera comes before the one on the screen. */
  get #camera(): Camera | undefined {
    return this.#picture.cameraFor(this.#chosenCamera());
  }

  #look(camera: Camera): void {
    const area = this.#picture.areaAt();
    if (area) this.#change({ camera: regionSeen(camera, area) });
  }

  #arm(isArmed: boolean): void {
    this.lineButton.ariaPressed = String(isArmed);
  }

  #pixelOf({ clientX, clientY }: MouseEvent): Vector2 {
    const { left, top } = this.#picture.root.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #pointAt(pixel: Vector2, anchor: Vector2 = pixel): Vector2 | undefined {
    const [camera, area] = [this.#camera, this.#picture.areaAt(anchor)];
    return camera && area && toDomain(camera, area, pixel);
  }

  #zoom(pixel: Vector2, factor: number): void {
    const [camera, area] = [this.#camera, this.#picture.areaAt(pixel)];
    if (camera && area && factor > 0 && factor < Infinity) this.#look(zoomed(camera, area, pixel, factor));
  }

  #press(event: PointerEvent): void {
    const pixel = this.#pixelOf(event);
    this.#picture.root.setPointerCapture(event.pointerId);
    this.#picture.holdSize(true);
    this.#pointers.set(event.pointerId, pixel);
    this.#lineStart = this.#isArmed || event.shiftKey ? this.#pointAt(pixel) : undefined;
    this.#picture.read(this.#pointAt(pixel));
  }

  #move(event: PointerEvent): void {
    const [pixel, before, camera] = [this.#pixelOf(event), this.#pointers.get(event.pointerId), this.#camera];
    if (!before || !camera) return this.#picture.read(this.#pointAt(pixel));
    if (this.#lineStart) {
      const end = this.#pointAt(pixel, before);
      return this.#change({ line: end && [this.#lineStart, end] });
    }
    this.#pointers.set(event.pointerId, pixel);
    const finger = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!finger) return this.#look(panned(camera, pixel[0] - before[0], pixel[1] - before[1]));
    const span = ([x, y]: Vector2): number => Math.hypot(x - finger[0], y - finger[1]);
    this.#zoom(finger, span(pixel) / span(before));
  }

  #release({ pointerId }: PointerEvent): void {
    this.#pointers.delete(pointerId);
    this.#picture.holdSize(this.#pointers.size > 0);
    this.#lineStart = undefined;
    this.#arm(false);
  }

  #scroll(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.#zoom(this.#pixelOf(event), Math.exp(-pixels / 400));
  }

  /** From the keyboard, the middle of the view stands for the pointer. */
  #key(event: KeyboardEvent): void {
    const { key } = event;
    const camera = this.#camera;
    if (!camera || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in PANS) this.#look(panned(camera, KEY_PAN * PANS[key][0], KEY_PAN * PANS[key][1]));
    else if (key === "+" || key === "=") this.#look({ ...camera, scale: camera.scale / KEY_ZOOM });
    else if (key === "-") this.#look({ ...camera, scale: camera.scale * KEY_ZOOM });
    else if (key === "0") this.#change({ camera: "all" });
    else if (key === "l") {
      this.#change({ line: [this.#lineStart ?? camera.centre, camera.centre] });
      this.#lineStart = this.#lineStart ? undefined : camera.centre;
    } else if (key === "Escape") {
      this.#lineStart = undefined;
      this.#change({ line: undefined });
    } else return;
    event.preventDefault();
    this.#picture.read(key === "0" ? undefined : this.#camera?.centre);
  }
}
