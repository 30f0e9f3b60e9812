// The spatial structure. A branch is asked for when it is first opened.

import { button, icon, make } from "./dom.js";
import { inspect } from "./inspector.js";
import { fillPaged } from "./pager.js";
import { digits, nameOf } from "./words.js";

/** @import { TreeNode } from "../../protocol.js" */
/** @import { Source } from "./inspector.js" */

/** @typedef {{ number?: string | undefined, text?: string }} Place */

/** From the project down to the storeys, a lone spatial child opens by itself. */
const LEVELS_OPENED = 5;

/** @param {HTMLElement} container @param {Source} source */
export function showTree(container, source) {
  const root = make("div");
  container.replaceChildren(root);
  void fillBranch(root, source, {}, 0).then((count) => {
    if (count === 0) {
      root.replaceChildren(make("p", { class: "empty" }, "The model has no project or product."));
    }
  });
}

/** @param {HTMLElement} container @param {Source} source @param {Place} place @param {number} level */
function fillBranch(container, source, place, level) {
  container.replaceChildren(make("p", { class: "empty" }, "Loading…"));
  const { checker, model } = source;
  return fillPaged(
    container,
    (start) => checker.ask("branch", { model, ...place, start }),
    (nodes) => {
      const spatial = nodes.filter((node) => node.kind === "object" && node.isSpatial);
      const lone = level < LEVELS_OPENED && spatial.length === 1 ? spatial[0] : undefined;
      const items = nodes.map((node) => item(source, node, place, level, node === lone));
      return make("ul", {}, ...items);
    },
  );
}

/**
 * @param {Source} source
 * @param {TreeNode} node
 * @param {Place} above
 * @param {number} level
 * @param {boolean} startsOpen
 */
function item(source, node, above, level, startsOpen) {
  const label = node.kind === "object" ? objectLabel(source, node) : null;
  if (node.count === 0) {
    return make("li", {}, make("div", { class: "row leaf" }, label));
  }
  const branch = make("div", { class: "branch", hidden: "" });
  const place =
    node.kind === "object" ? { number: node.link.number } : { ...above, text: node.name };
  const flip = () => {
    branch.hidden = !branch.hidden;
    toggle.ariaExpanded = String(!branch.hidden);
    if (!branch.hasChildNodes()) {
      void fillBranch(branch, source, place, level + 1);
    }
  };
  const toggle = button({ class: "toggle", "aria-expanded": "false" }, flip, icon("forward"));
  if (node.kind === "group") {
    toggle.append(node.name);
  } else {
    toggle.ariaLabel = `Contents of ${nameOf(node.link)}`;
  }
  if (startsOpen) {
    flip();
  }
  const count = make("span", { class: "count" }, digits(node.count));
  return make("li", {}, make("div", { class: "row" }, toggle, label, count), branch);
}

/** @param {Source} source @param {Extract<TreeNode, { kind: "object" }>} node */
function objectLabel(source, { link, longName, isSpatial }) {
  const name = make("span", { class: "name" }, link.name ?? `#${link.number}`);
  const more = longName !== null && longName !== link.name && `${longName} `;
  const choose = () => {
    label.closest("#tree")?.querySelector("[aria-current]")?.removeAttribute("aria-current");
    label.ariaCurrent = "true";
    inspect(source, link.number);
  };
  const label = button(
    { class: isSpatial ? "object spatial" : "object" },
    choose,
    icon(isSpatial ? "layers" : "cube"),
    make("span", {}, name, " ", more, make("small", {}, link.entity)),
  );
  return label;
}
