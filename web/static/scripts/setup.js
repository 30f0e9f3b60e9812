// The panel with the chosen files and checks.

import { button, byId, icon, make } from "./dom.js";
import { fileSize } from "./words.js";

/** @import { Settings } from "../../protocol.js" */

/** @typedef {{ file: File, title?: string | undefined, isSample?: boolean }} Chosen */

const form = byId("settings", HTMLFormElement);
const panel = byId("setup", HTMLDetailsElement);
const isWide = matchMedia("(min-width: 56rem)");

/** @param {() => void} onChange */
export function watchSettings(onChange) {
  form.addEventListener("change", onChange);
  isWide.addEventListener("change", foldSetup);
  foldSetup();
}

/** On a small screen, the results need its room. */
export function foldSetup() {
  panel.open = isWide.matches;
}

/** @returns {Settings} */
export function settings() {
  const values = new FormData(form);
  return {
    checks: values.getAll("check").map(String),
    strict: values.has("strict"),
    schema: String(values.get("schema")) || null,
    encoding: String(values.get("encoding")) || null,
  };
}

/**
 * @param {"model" | "ids"} kind
 * @param {Chosen[]} all
 * @param {(chosen: Chosen) => void} remove
 */
export function listFiles(kind, all, remove) {
  const row = (/** @type {Chosen} */ chosen) => {
    const { name, size } = chosen.file;
    const action = () => {
      byId(`choose-${kind}`, HTMLElement).focus();
      remove(chosen);
    };
    return make(
      "li",
      {},
      icon(kind === "ids" ? "list" : "cube"),
      make("span", {}, make("b", {}, name), make("small", {}, chosen.title ?? fileSize(size))),
      button({ class: "tool", "aria-label": `Remove ${name}` }, action, icon("close")),
    );
  };
  byId(`${kind}-list`, HTMLElement).replaceChildren(...all.map(row));
}
