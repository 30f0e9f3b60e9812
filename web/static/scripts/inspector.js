// The panel that shows one instance, and remembers the way by which the user came to it.

import { Stopped } from "./checker.js";
import { drawInstance } from "./details.js";
import { byId, make } from "./dom.js";
import { showError } from "./pager.js";
import { identity, nameOf } from "./words.js";

/** @import { Checker } from "./checker.js" */

/** @typedef {{ checker: Checker, model: number, fileName: string }} Source */

const panel = byId("inspector", HTMLDialogElement);
const title = byId("inspector-title", HTMLElement);
const body = byId("inspector-body", HTMLElement);
const back = byId("inspector-back", HTMLButtonElement);
const hasRoomBeside = matchMedia("(min-width: 75rem)");

/** @type {{ source: Source, number: string }[]} */
let trail = [];
/** Where the keyboard goes back to. @type {Element | null} */
let opener = null;

/** @param {Source} source @param {string} number */
export function inspect(source, number) {
  opener = document.activeElement;
  trail = [{ source, number }];
  void showLast();
}

export function closeInspector() {
  trail = [];
  if (panel.open) {
    panel.close();
    if (opener instanceof HTMLElement) {
      opener.focus();
    }
  }
}

async function showLast() {
  const visit = trail.at(-1);
  if (!visit) {
    return;
  }
  const { source, number } = visit;
  const follow = (/** @type {string} */ next) => {
    trail.push({ source, number: next });
    void showLast();
  };
  const answer = source.checker.ask("instance", { model: source.model, number });
  const [outcome] = await Promise.allSettled([answer]);
  if (
    visit !== trail.at(-1) ||
    (outcome.status === "rejected" && outcome.reason instanceof Stopped)
  ) {
    return;
  }
  if (outcome.status === "fulfilled") {
    const { link } = outcome.value;
    showTitle(nameOf(link), link.name === null ? "" : `${identity(link)} `, source);
    body.replaceChildren(...drawInstance(source, outcome.value, follow));
  } else {
    showTitle(`#${number}`, "", source);
    showError(body, outcome.reason);
  }
  back.hidden = trail.length < 2;
  open();
  body.scrollTop = 0;
  title.focus({ preventScroll: true });
}

/** @param {string} name @param {string} detail @param {Source} source */
function showTitle(name, detail, { fileName }) {
  title.replaceChildren(make("span", {}, name), " ", make("small", {}, `${detail}in ${fileName}`));
}

/** Beside the results where there is room, and else over them. */
function open() {
  if (panel.open) {
    return;
  }
  if (hasRoomBeside.matches) {
    panel.show();
    // The results have become narrower, and so longer.
    opener?.scrollIntoView({ block: "nearest" });
  } else {
    panel.showModal();
  }
}

back.addEventListener("click", () => {
  trail.pop();
  void showLast();
});
byId("inspector-close", HTMLElement).addEventListener("click", closeInspector);
panel.addEventListener("keydown", ({ key }) => key === "Escape" && closeInspector());
// Only a click on the backdrop has the dialog itself as its target.
panel.addEventListener("click", ({ target }) => target === panel && closeInspector());
hasRoomBeside.addEventListener("change", () => {
  if (panel.open) {
    panel.close();
    open();
  }
});
