import { descendants, type Table } from "../../src/case/document/key.js";
import { element, labelled } from "../ui/dom.js";
import { valueAt } from "./edit.js";

interface Box {
  readonly label: string;
  readonly key: string;
  /** By default a box is shown if the case has its key, and it cannot be emptied. */
  readonly isOptional?: boolean;
  readonly applies?: (data: Table) => boolean;
}

const BOXES: readonly Box[] = [
  { label: "Reynolds number", key: "constants.Re" },
  {
    label: "Angle (°)",
    key: "constants.alpha",
    applies: (data) =>
      [...descendants(data)].some(
        ([key, value]) => typeof value === "string" && /\balpha\b/.test(value) && isAngle(key.at(-1), value),
      ),
  },
  { label: "Viscosity", key: "physics.viscosity" },
  { label: "Diffusivity", key: "physics.diffusivity" },
  { label: "Artificial viscosity", key: "scheme.artificial_viscosity", isOptional: true },
];

function isAngle(name: string | undefined, formula: string): boolean {
  return name === "angle" || formula.includes("pi/180");
}

/** Boxes that each show and change one value of the case. */
export function valueBoxes(edit: (key: string, value: string) => void): {
  roots: HTMLElement[];
  show(data: Table): void;
} {
  const boxes = BOXES.map((box) => {
    const input = element("input", { type: "text" });
    input.onchange = () => {
      const isInvalid = (input.value.trim() === "" && !box.isOptional) || /^[\s+-]*\d*,\d+\s*$/.test(input.value);
      input.ariaInvalid = String(isInvalid);
      input.setCustomValidity(isInvalid ? "Type a number with a point, such as 0.5, or an expression." : "");
      if (input.reportValidity()) edit(box.key, input.value);
    };
    return { ...box, input, root: labelled(box.label, input) };
  });
  function show(data: Table): void {
    for (const { key, isOptional, applies, input, root } of boxes) {
      input.value = valueAt(data, key) ?? "";
      input.ariaInvalid = "false";
      input.setCustomValidity("");
      root.hidden = (input.value === "" && !isOptional) || applies?.(data) === false;
    }
  }
  return { roots: boxes.map(({ root }) => root), show };
}
