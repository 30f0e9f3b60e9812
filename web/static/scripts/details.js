// What the inspector shows of an instance: its place, attributes, properties and referrers.

import { button, icon, make } from "./dom.js";
import { fillPaged } from "./pager.js";
import { digits, identity, nameOf } from "./words.js";

/** @import { Details, Link, Page, PropertyRow, Shown } from "../../protocol.js" */
/** @import { Child } from "./dom.js" */
/** @import { Source } from "./inspector.js" */

/** @typedef {Source & { number: string, follow: (number: string) => void }} Subject */

/** @param {Source} source @param {Details} details @param {(number: string) => void} follow */
export function drawInstance(source, details, follow) {
  const { checker, model } = source;
  const { number } = details.link;
  const subject = { ...source, number, follow };
  const properties = pagedSection(
    "Properties",
    (start) => checker.ask("properties", { model, number, start }),
    (rows) => propertySets(subject, rows),
  );
  const referrers = pagedSection(
    "Referred to by",
    (start) => checker.ask("referrers", { model, number, start }),
    (links) => linkList(subject, links),
    "No other instance refers to it.",
  );
  return [overview(subject, details), attributes(subject, details), properties, referrers];
}

/** @param {Subject} subject @param {Details} details */
function overview(subject, { link, line, page, parents, related }) {
  const steps = parents.map((parent) => {
    const step = button({ class: "link" }, () => subject.follow(parent.number), nameOf(parent));
    return make("li", {}, step);
  });
  const rows = related.map(({ name, links, total }) => {
    const rest = total > links.length && `and ${digits(total - links.length)} more`;
    return row(name, linkList(subject, links), rest);
  });
  if (steps.length > 0) {
    rows.unshift(row("Located in", make("ol", { class: "path" }, ...steps)));
  }
  if (line !== null) {
    rows.push(row("Line", digits(line)));
  }
  if (page !== null) {
    const target = { href: page, target: "_blank", rel: "noreferrer", class: "link" };
    rows.push(row("Official page", make("a", target, link.entity, icon("out"))));
  }
  return make("section", {}, table(rows));
}

/** @param {Subject} subject @param {Details} details */
function attributes(subject, { attributes, surplus }) {
  const rows = attributes.flatMap(({ name, value }, slot) =>
    value.kind === "unset" ? [] : row(name, draw(subject, value, [slot])),
  );
  const unset = attributes.filter(({ value }) => value.kind === "unset").map(({ name }) => name);
  if (unset.length > 0) {
    rows.push(row("Not set", make("span", { class: "empty" }, unset.join(", "))));
  }
  return make(
    "section",
    {},
    make("h3", {}, "Attributes"),
    table(rows),
    surplus > 0 && make("p", { class: "empty" }, `Further values: ${digits(surplus)}`),
  );
}

/** @param {Subject} subject @param {Shown} value @param {number[]} path @returns {Node} */
function draw(subject, value, path) {
  switch (value.kind) {
    case "unset":
      return remark("not set");
    case "derived":
      return remark("derived");
    case "text":
      return textOr(value.text, value.text === "" ? "empty text" : "blank text");
    case "link":
      return linkTo(subject, value.link);
    case "typed": {
      const name = make("small", {}, value.name);
      return make("span", {}, draw(subject, value.value, path), " ", name);
    }
    case "list":
      return list(subject, value.members, path);
    default:
      return make("span", { class: value.kind }, value.text);
  }
}

/** A model's text, or a remark if nothing of it could be seen. @param {string} text @param {string} otherwise */
function textOr(text, otherwise) {
  return text.trim() === "" ? remark(otherwise) : make("span", { class: "text" }, text);
}

/** Words that stand in for a value. @param {string} words */
function remark(words) {
  return make("span", { class: "remark" }, words);
}

/** @param {Subject} subject @param {Page<Shown>} members @param {number[]} path */
function list(subject, { items, total }, path) {
  const drawAll = (/** @type {Shown[]} */ values, /** @type {number} */ start) => {
    const isInline = values.every(({ kind }) => kind === "literal");
    const members = values.map((value, index) => draw(subject, value, [...path, start + index]));
    const lines = members.map((member) => make("li", {}, member));
    return make("ul", { class: isInline ? "members inline" : "members" }, ...lines);
  };
  // A deep list comes without members, and must not look like an empty one.
  const container = make(
    "div",
    { tabindex: "-1" },
    (items.length > 0 || total === 0) && drawAll(items, 0),
  );
  if (total > items.length) {
    const { checker, model, number } = subject;
    const showAll = () => {
      container.focus();
      const load = (/** @type {number} */ start) =>
        checker.ask("members", { model, number, path, start });
      void fillPaged(container, load, drawAll);
    };
    container.append(button({ class: "link more" }, showAll, `Show all ${digits(total)}`));
  }
  return container;
}

/**
 * @template Item
 * @param {string} name
 * @param {(start: number) => Promise<Page<Item>>} load
 * @param {(items: Item[]) => Node} drawAll
 * @param {string} [ifEmpty] without it, an empty section is left out
 */
function pagedSection(name, load, drawAll, ifEmpty) {
  const heading = make("h3", {}, name);
  const content = make("div", {}, make("p", { class: "empty" }, "Loading…"));
  const section = make("section", { "aria-label": name }, heading, content);
  section.hidden = ifEmpty === undefined;
  void fillPaged(content, load, drawAll).then((total) => {
    section.hidden = total === 0 && ifEmpty === undefined;
    if (total === 0) {
      content.replaceChildren(make("p", { class: "empty" }, ifEmpty ?? ""));
    } else if (total !== undefined) {
      heading.append(" ", make("span", { class: "count" }, digits(total)));
    }
  });
  return section;
}

/** @param {Subject} subject @param {PropertyRow[]} properties */
function propertySets(subject, properties) {
  /** @type {Map<string, HTMLTableElement>} */
  const sets = new Map();
  for (const { set, setNumber, isInherited, name, depth, value } of properties) {
    const origin = isInherited && make("small", {}, " from the type");
    const rows =
      sets.get(setNumber) ?? table([], make("caption", {}, textOr(set, "no name"), origin));
    const property = row(name, ...value.map((piece) => draw(subject, piece, [])));
    property.style.setProperty("--depth", String(Math.min(depth, 6)));
    rows.append(property);
    sets.set(setNumber, rows);
  }
  return make("div", {}, ...sets.values());
}

/** @param {Subject} subject @param {Link[]} links */
function linkList(subject, links) {
  const lines = links.map((link) => make("li", {}, linkTo(subject, link)));
  return make("ul", { class: "members" }, ...lines);
}

/** @param {Subject} subject @param {Link} link */
function linkTo({ follow }, link) {
  const label = link.name !== null && make("span", { class: "name" }, ` ${link.name}`);
  return button({ class: "link" }, () => follow(link.number), identity(link), label);
}

/** @param {Node[]} rows @param {Child} [caption] */
function table(rows, caption = null) {
  return make("table", { class: "facts" }, caption, ...rows);
}

/** @param {string} name @param {Child[]} content */
function row(name, ...content) {
  // A long name such as UserDefinedOperationType may break between its words.
  const words = name.split(/(?<=[a-z])(?=[A-Z])/).flatMap((word) => [word, make("wbr")]);
  const heading = name.trim() === "" ? [remark("no name")] : words;
  return make("tr", {}, make("th", { scope: "row" }, ...heading), make("td", {}, ...content));
}
