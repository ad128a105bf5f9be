import { element, labelled } from "./dom.js";

/** A labelled box for text. What cannot be read stays in it, above a line that says what would do. */
export class Entry<Value> {
  readonly root: HTMLElement;
  readonly #input: HTMLInputElement = element("input", { type: "text", spellcheck: false });
  readonly #fault: HTMLElement = element("small", { className: "fault", role: "alert", hidden: true });
  #shown: string = "";
  #isUnread: boolean = false;

  /** An empty box chooses `undefined`. */
  constructor(
    label: string,
    advice: string,
    parse: (text: string) => Value | undefined,
    choose: (value: Value | undefined) => void,
  ) {
    this.root = element("div", {}, labelled(label, this.#input), this.#fault);
    this.#input.onchange = () => {
      const text = this.#input.value.trim();
      const value = text === "" ? undefined : parse(text);
      this.#isUnread = text !== "" && value === undefined;
      this.#complain(this.#isUnread ? advice : "");
      if (!this.#isUnread) choose(value);
    };
  }

  update(text: string, placeholder: string, fault: string = ""): void {
    this.#input.placeholder = placeholder;
    if (text !== this.#shown) this.#isUnread = false;
    this.#shown = text;
    if (this.#isUnread) return;
    this.#complain(fault);
    if (this.#input !== document.activeElement) this.#input.value = text;
  }

  /** Lets the next update replace text that could not be read. */
  reset(): void {
    this.#isUnread = false;
  }

  #complain(fault: string): void {
    if (this.#fault.textContent !== fault) this.#fault.textContent = fault;
    this.#fault.hidden = fault === "";
    this.#input.ariaInvalid = String(fault !== "");
  }
}
