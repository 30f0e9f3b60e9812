// Taking files from the user, and telling models from specifications.

import { byId } from "./dom.js";
import { notify } from "./notices.js";

/** @typedef {(files: File[], expected: "model" | "ids") => void} Taker */

/** Calls `take` with what is dropped anywhere on the page, or chosen in a dialog. @param {Taker} take */
export function watchForFiles(take) {
  for (const expected of /** @type {const} */ (["model", "ids"])) {
    const input = byId(`${expected}-input`, HTMLInputElement);
    input.addEventListener("change", () => {
      const files = [...(input.files ?? [])];
      // Otherwise the same file could not be chosen again once it has been mended.
      input.value = "";
      take(files, expected);
    });
    for (const opener of document.querySelectorAll(`[data-choose="${expected}"]`)) {
      opener.addEventListener("click", () => input.click());
    }
  }
  watchForDrops(take);
}

/** @param {Taker} take */
function watchForDrops(take) {
  const veil = byId("veil", HTMLElement);
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  let depth = 0;
  const moveBy = (/** @type {number} */ levels) => {
    depth = Math.max(0, depth + levels);
    veil.hidden = depth === 0;
  };
  addEventListener("dragenter", (event) => hasFiles(event) && moveBy(1));
  addEventListener("dragleave", (event) => hasFiles(event) && moveBy(-1));
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) {
      return;
    }
    event.preventDefault();
    moveBy(-depth);
    const items = [...(event.dataTransfer?.items ?? [])];
    const folders = items.filter((item) => item.webkitGetAsEntry()?.isDirectory);
    const others = items.filter((item) => !folders.includes(item));
    const files = others.flatMap((item) => item.getAsFile() ?? []);
    take(files, "model");
    for (const folder of folders) {
      const heading = `${folder.webkitGetAsEntry()?.name} is a folder`;
      notify("error", heading, "Open it, and drop the files that are to be checked.");
    }
  });
}

/**
 * A known extension decides, and else the content or the place where the file was put.
 *
 * @param {File} file
 * @param {"model" | "ids"} expected
 */
export async function kindOf(file, expected) {
  if (/\.ids$/i.test(file.name)) {
    return "ids";
  }
  if (isNamedAsModel(file.name)) {
    return "model";
  }
  // If it cannot be read, the checker will say so.
  const start = await file
    .slice(0, 4096)
    .text()
    .catch(() => "");
  return /^\s*<(?:.*<)?(?:\w+:)?ids[\s>]/s.test(start) ? "ids" : expected;
}

/** @param {string} name */
export function isNamedAsModel(name) {
  return /\.ifc(zip|xml)?$/i.test(name);
}
