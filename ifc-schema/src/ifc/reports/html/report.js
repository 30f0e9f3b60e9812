// Shows the findings of a report, a few of each group at a time, and filters them.
// A model's text reaches the page only as text nodes.

/** @typedef {[number: string, entity: string | null, name: string | null, globalId: string | null]} Subject */

/**
 * A finding. It has no message if that is the sentence of its group.
 * @typedef {[
 *   subject: Subject | null, line: number | null, column: number | null, message: string | null,
 *   notes: string[], excerpt: string | null, isQuoted: boolean, product: Subject | null,
 * ]} Row
 */

/** @typedef {(text: string) => boolean} Term Whether a text in lower case has a word of the search. */

/**
 * @typedef {object} Options
 * @property {(instance: { model: number, number: string }) => void} [onInstance]
 *   With it, each instance is a button, which calls it.
 */

/** How many findings a group shows at first, at each request for more, and at least on paper. */
const PAGE = { first: 5, further: 100, printed: 20 };
/** If more groups than this are in view, they stay folded. */
const MOST_UNFOLDED = 12;
/** After how many milliseconds long work lets the browser answer its user. */
const SLICE = 15;
const NUMBERS = new Intl.NumberFormat("en");

/** @type {AbortController | undefined} */
let printing;

/**
 * Brings a report to life. It resolves when all findings can be searched.
 * @param {HTMLElement} article The element `.ifc-report`.
 * @param {Iterable<string>} lines The findings, as the library writes them.
 * @param {Options} [options]
 */
export async function showReport(article, lines, options = {}) {
  const groups = Array.from(
    article.querySelectorAll("details.ifc-group"),
    (element) => new Group(/** @type {HTMLDetailsElement} */ (element), options),
  );
  unfoldOnPaper(article, groups);
  if (groups.length === 0) {
    return;
  }
  const status = part(article, ".ifc-status", HTMLElement);
  status.textContent = "Loading…";
  const pause = pauser();
  for (const line of lines) {
    /** @type {{ group: number, rows: Row[] }} */
    const { group, rows } = JSON.parse(line);
    groups[group]?.rows.push(...rows);
    await pause();
  }
  await new Filters(article, groups, status).apply();
}

/** The findings of one rule, and those of them that pass the filters. */
class Group {
  /** @type {Row[]} */
  rows = [];
  /** @type {Row[]} */
  matches = [];
  /** @type {string[]} The rows in lower case, as far as a search has needed them. */
  #texts = [];
  /** @type {Listing | undefined} Most groups of a long report are never unfolded, and need none. */
  #listing;

  /** @param {HTMLDetailsElement} element @param {Options} options */
  constructor(element, options) {
    this.element = element;
    this.options = options;
    this.count = part(element, ".ifc-count", HTMLElement);
    this.heading = part(element, ".ifc-rule", HTMLElement).textContent.toLowerCase();
    if (this.heading.includes("`")) {
      const sentence = part(element, ".ifc-rule > span", HTMLElement);
      sentence.replaceChildren(...withCode(sentence.textContent));
    }
    element.addEventListener("toggle", () => element.open && this.show(PAGE.first));
  }

  /**
   * The rows that have each term, unless the heading has it.
   * @param {Term[]} terms
   * @param {() => Promise<void> | undefined} pause
   */
  async search(terms, pause) {
    const wanted = terms.filter((isIn) => !isIn(this.heading));
    if (wanted.length === 0) {
      return this.rows;
    }
    const found = [];
    for (const [index, row] of this.rows.entries()) {
      this.#texts[index] ??= searchText(row);
      const text = this.#texts[index];
      if (wanted.every((isIn) => isIn(text))) {
        found.push(row);
      }
      if (index % 1000 === 0) {
        await pause();
      }
    }
    return found;
  }

  /** @param {Row[]} matches */
  narrow(matches) {
    this.matches = matches;
    this.element.hidden = matches.length === 0;
    const share = matches.length < this.rows.length ? `${grouped(matches.length)} of ` : "";
    const count = share + grouped(this.rows.length);
    if (this.count.textContent !== count) {
      this.count.textContent = count;
    }
    this.#listing?.remove();
    this.#listing = undefined;
  }

  /** Makes sure that so many matches are listed. @param {number} count */
  show(count) {
    this.#listing ??= new Listing(this.element, this.matches, this.options);
    this.#listing.show(count);
  }

  /** @param {boolean} isOpen */
  unfold(isOpen) {
    this.element.open = isOpen;
    if (isOpen) {
      this.show(PAGE.first);
    }
  }
}

/** The first findings of a group as elements, with a button for more. */
class Listing {
  #list = make("ol", "ifc-rows");
  #rest = make("span", "");
  #more = button("ifc-button", "", () => this.#showMore());
  #footer = make("p", "ifc-more", this.#more, this.#rest);

  /** @param {HTMLElement} group @param {Row[]} matches @param {Options} options */
  constructor(group, matches, options) {
    this.matches = matches;
    this.options = options;
    this.model = Number(group.closest(".ifc-groups")?.getAttribute("data-model"));
    group.append(this.#list, this.#footer);
  }

  remove() {
    this.#list.remove();
    this.#footer.remove();
  }

  /** @param {number} count */
  show(count) {
    // A button for one more would take as much room as that one.
    const end = this.matches.length === count + 1 ? count + 1 : count;
    const added = this.matches.slice(this.#list.childElementCount, end);
    this.#list.append(...added.map((row) => this.#finding(row)));
    const shown = this.#list.childElementCount;
    const rest = this.matches.length - shown;
    this.#footer.hidden = rest === 0;
    this.#more.textContent = `Show ${grouped(Math.min(rest, PAGE.further))} more`;
    this.#rest.textContent = `${grouped(shown)} of ${grouped(this.matches.length)} are listed.`;
  }

  #showMore() {
    const shown = this.#list.childElementCount;
    this.show(shown + PAGE.further);
    // The keyboard goes on at the first new finding, and not behind the last.
    const first = this.#list.children[shown];
    if (first instanceof HTMLElement) {
      first.tabIndex = -1;
      first.focus({ preventScroll: true });
    }
  }

  /** @param {Row} row */
  #finding([subject, line, column, message, notes, excerpt, isQuoted, product]) {
    const place = line === null ? "" : `line ${line}${column === null ? "" : `, column ${column}`}`;
    const title = subject ? this.#instance(subject) : [make("strong", "", "The file")];
    const item = make("li", "");
    item.append(make("header", "", make("span", "", ...title), make("small", "", place)));
    if (message !== null) {
      item.append(make("p", "", ...withCode(message)));
    }
    item.append(...notes.map((note) => make("p", "ifc-note", ...withCode(note))));
    if (product) {
      item.append(make("p", "ifc-note", "Nearest product: ", ...this.#instance(product)));
    }
    if (excerpt !== null) {
      const remark = isQuoted ? [] : [make("small", "", "as read ")];
      item.append(make("pre", "", ...remark, excerpt));
    }
    return item;
  }

  /** @param {Subject} subject */
  #instance([number, entity, name, globalId]) {
    const { onInstance } = this.options;
    const label = `#${number} ${entity ?? ""}`.trim();
    return [
      onInstance
        ? button("ifc-link", label, () => onInstance({ model: this.model, number }))
        : make("strong", "", label),
      ...(name === null ? [] : [" ", make("q", "", make("bdi", "", name))]),
      ...(globalId === null ? [] : [" ", make("code", "ifc-id", globalId)]),
    ];
  }
}

/** The controls that choose which findings are in view. */
class Filters {
  /** Counts the searches, so that one can tell that it has been overtaken. */
  #searches = 0;

  /** @param {HTMLElement} article @param {Group[]} groups @param {HTMLElement} status */
  constructor(article, groups, status) {
    this.groups = groups;
    this.status = status;
    this.sections = article.querySelectorAll(".ifc-groups, .ifc-batch");
    const bar = part(article, ".ifc-filters", HTMLElement);
    this.words = part(bar, "[name=words]", HTMLInputElement);
    this.severity = part(bar, "[name=severity]", HTMLSelectElement);
    this.check = part(bar, "[name=check]", HTMLSelectElement);
    this.unfold = part(bar, "[name=unfold]", HTMLButtonElement);

    const checks = new Set(groups.map(({ element }) => element.dataset.check ?? ""));
    this.check.append(...Array.from(checks, (check) => new Option(check, check)));
    bar.addEventListener("input", () => this.apply());
    this.unfold.addEventListener("click", () => this.#unfoldAll(this.unfold.value === "expand"));
    bar.hidden = false;
  }

  async apply() {
    const search = ++this.#searches;
    const terms = this.words.value.toLowerCase().split(/\s+/).filter(Boolean).map(term);
    const pause = pauser();
    /** @type {Row[][]} */
    const results = [];
    for (const group of this.groups) {
      const { severity, check } = group.element.dataset;
      const isChosen = allows(this.severity, severity) && allows(this.check, check);
      results.push(isChosen ? await group.search(terms, pause) : []);
      if (search !== this.#searches) {
        return;
      }
    }
    for (const [index, group] of this.groups.entries()) {
      group.narrow(results[index] ?? []);
    }
    for (const section of this.sections) {
      section.toggleAttribute("hidden", !section.querySelector(".ifc-group:not([hidden])"));
    }
    this.#unfoldAll(results.filter((matches) => matches.length > 0).length <= MOST_UNFOLDED);
    this.#tell(sum(results), sum(this.groups.map(({ rows }) => rows)));
  }

  /** @param {boolean} isOpen */
  #unfoldAll(isOpen) {
    for (const group of this.groups) {
      group.unfold(isOpen && group.matches.length > 0);
    }
    this.unfold.value = isOpen ? "collapse" : "expand";
    this.unfold.textContent = isOpen ? "Collapse all" : "Expand all";
  }

  /** @param {number} found @param {number} total */
  #tell(found, total) {
    const all = `${grouped(total)} finding${total === 1 ? "" : "s"}`;
    const some = `${grouped(found)} of ${all} ${found === 1 ? "matches" : "match"}`;
    this.status.textContent = found === 0 ? "No finding matches" : found === total ? all : some;
  }
}

/** Nothing can be unfolded on paper. @param {HTMLElement} article @param {Group[]} groups */
function unfoldOnPaper(article, groups) {
  const onBeforePrint = () => {
    const folded = article.querySelectorAll("details:not([open])");
    const setOpen = (/** @type {boolean} */ isOpen) => {
      for (const details of folded) {
        details.toggleAttribute("open", isOpen);
      }
    };
    setOpen(true);
    for (const group of groups) {
      group.show(PAGE.printed);
    }
    addEventListener("afterprint", () => setOpen(false), { once: true });
  };
  // Only the last report listens, so that a page does not keep the findings of the earlier ones.
  printing?.abort();
  printing = new AbortController();
  addEventListener("beforeprint", onBeforePrint, { signal: printing.signal });
}

/** @param {string} word @returns {Term} */
function term(word) {
  // #12 must not find #123.
  const number = /^#\d+$/.test(word) ? new RegExp(`${word}(?!\\d)`) : null;
  return (text) => (number ? number.test(text) : text.includes(word));
}

/** @param {Row} row */
function searchText([subject, line, , message, notes, excerpt, , product]) {
  const instances = [subject, product].map((instance) => instance && `#${instance.join(" ")}`);
  return [...instances, line, message, ...notes, excerpt].join(" ").toLowerCase();
}

/** Messages put backquotes around what they quote. @param {string} text */
function withCode(text) {
  const parts = text.split("`");
  const isPaired = parts.length % 2 === 1;
  return isPaired ? parts.map((piece, at) => (at % 2 ? make("code", "", piece) : piece)) : [text];
}

/** Gives a function that waits for the browser's turn if the work has gone on for a while. */
function pauser() {
  let start = performance.now();
  return () => {
    if (performance.now() - start < SLICE) {
      return undefined;
    }
    // Unlike a timer, a message is not slowed down in a tab that is not in view.
    const { port1, port2 } = new MessageChannel();
    port2.postMessage(null);
    return new Promise((resolve) => {
      port1.onmessage = resolve;
    }).then(() => {
      port1.close();
      start = performance.now();
    });
  };
}

/** @param {HTMLSelectElement} choice @param {string | undefined} value */
function allows(choice, value) {
  return choice.value === "" || choice.value === value;
}

/** @param {Row[][]} lists */
function sum(lists) {
  return lists.reduce((total, list) => total + list.length, 0);
}

/** @param {number} number */
function grouped(number) {
  return NUMBERS.format(number);
}

/**
 * @template {HTMLElement} T
 * @param {Element} parent
 * @param {string} selector
 * @param {new () => T} type
 */
function part(parent, selector, type) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) {
    throw new Error(`the report has no ${selector}`);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) {
    element.className = className;
  }
  element.append(...children);
  return element;
}

/** @param {string} className @param {string} label @param {() => void} onClick */
function button(className, label, onClick) {
  const element = make("button", className, label);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}
