// Messages above the results, and words for screen readers.

import { Stopped } from "./checker.js";
import { button, byId, icon, make } from "./dom.js";
import { sentence } from "./words.js";

const notices = byId("notices", HTMLElement);

/**
 * @param {"error" | "note"} tone
 * @param {string} heading
 * @param {string} text
 * @param {{ label: string, action: () => void }} [offer]
 */
export function notify(tone, heading, text, offer) {
  const dismiss = () => {
    notice.remove();
    byId("stage", HTMLElement).focus({ preventScroll: true });
  };
  const notice = make(
    "div",
    { class: `notice ${tone}` },
    icon("alert"),
    make("div", {}, make("strong", {}, heading), make("p", {}, text)),
    offer ? button({ class: "button" }, offer.action, offer.label) : null,
    button({ class: "tool", "aria-label": "Dismiss" }, dismiss, icon("close")),
  );
  notices.append(notice);
  notice.scrollIntoView({ block: "nearest" });
}

/** Tells of an error, unless it only says that a run was given up. @param {string} heading */
export function failure(heading) {
  return (/** @type {unknown} */ error) => {
    if (!(error instanceof Stopped)) {
      notify("error", heading, sentence(error));
    }
  };
}

export function clearNotices() {
  notices.replaceChildren();
}

/** @param {string} text */
export function announce(text) {
  byId("announcer", HTMLElement).textContent = text;
}
