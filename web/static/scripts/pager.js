// A list of any length, of which one page is in the document at a time.

import { Stopped } from "./checker.js";
import { button, icon, make } from "./dom.js";
import { digits, sentence } from "./words.js";

/** @import { Page } from "../../protocol.js" */

/**
 * Fills `container` with the first page. An error takes the place of the list.
 *
 * @template Item
 * @param {HTMLElement} container
 * @param {(start: number) => Promise<Page<Item>>} load
 * @param {(items: Item[], start: number) => Node} draw
 * @returns {Promise<number | undefined>} the length of the list
 */
export async function fillPaged(container, load, draw) {
  const first = await load(0).catch((error) => showError(container, error));
  if (!first) {
    return undefined;
  }
  const content = make("div", {}, draw(first.items, 0));
  container.replaceChildren(content);
  if (first.total > first.items.length) {
    const turnTo = async (/** @type {number} */ start) => {
      const page = await load(start).catch((error) => showError(content, error));
      if (page) {
        content.replaceChildren(draw(page.items, start));
      }
    };
    container.prepend(controls(first.items.length, first.total, turnTo));
  }
  return first.total;
}

/** @param {HTMLElement} container @param {unknown} error @returns {undefined} */
export function showError(container, error) {
  if (!(error instanceof Stopped)) {
    container.replaceChildren(make("p", { class: "problem", role: "alert" }, sentence(error)));
  }
}

/** @param {number} size @param {number} total @param {(start: number) => void} turnTo */
function controls(size, total, turnTo) {
  const last = Math.ceil(total / size);
  const field = make("input", { type: "number", min: "1", max: `${last}`, "aria-label": "Page" });
  const range = make("span", { role: "status" });
  let present = 1;
  const update = () => {
    const end = Math.min(present * size, total);
    field.value = String(present);
    range.textContent = `${digits((present - 1) * size + 1)}–${digits(end)} of ${digits(total)}`;
    previous.ariaDisabled = String(present === 1);
    next.ariaDisabled = String(present === last);
  };
  const go = (/** @type {number} */ page) => {
    present = Math.min(Math.max(Math.trunc(page) || 1, 1), last);
    update();
    turnTo((present - 1) * size);
  };
  const step = (/** @type {string} */ label, /** @type {number} */ by) =>
    button(
      { class: "tool", "aria-label": label },
      () => go(present + by),
      icon(by < 0 ? "back" : "forward"),
    );
  const [previous, next] = [step("Previous page", -1), step("Next page", 1)];
  field.addEventListener("change", () => go(field.valueAsNumber));
  update();
  return make("div", { class: "pager" }, previous, field, next, range);
}
