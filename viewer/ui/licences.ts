import { LICENCES_ID } from "../../src/formats/results/viewer-page.js";
import { element } from "./dom.js";

/** The notices that an export carries. A served page has none. */
export function licenceNotices(): HTMLElement[] {
  const text = document.querySelector<HTMLTemplateElement>(`#${LICENCES_ID}`)?.content.textContent;
  if (!text) return [];
  return [element("details", { id: "licences" }, element("summary", {}, "Licences"), element("pre", {}, text))];
}
