// The results of a run: its report, its downloads, and the way to the models' instances.

import { Stopped } from "./checker.js";
import { byId, make } from "./dom.js";
import { closeInspector, inspect } from "./inspector.js";
import { announce, failure } from "./notices.js";
import { showReport } from "./report.js";
import { showTree } from "./tree.js";
import { sentence } from "./words.js";

/** @import { Checker } from "./checker.js" */
/** @import { Source } from "./inspector.js" */
/** @import { Outcome } from "./run.js" */

const report = byId("report", HTMLElement);
const tree = byId("tree", HTMLElement);
const search = byId("find-text", HTMLInputElement);
const searchAnswer = byId("find-answer", HTMLElement);
const modelChoice = byId("tree-model", HTMLSelectElement);
const tabs = [byId("report-tab", HTMLElement), byId("structure-tab", HTMLElement)];

/** @type {{ checker: Checker, sources: Source[] } | undefined} */
let shown;
/** The model whose tree has been built. @type {Source | undefined} */
let planted;

/** @param {Checker} checker @param {Outcome} outcome */
export async function showResults(checker, { models, markup, findings }) {
  const sources = models.map(({ name }, model) => ({ checker, model, fileName: name }));
  shown = { checker, sources };
  const options = models.flatMap(({ name, refusal }, index) =>
    refusal === undefined ? make("option", { value: String(index) }, name) : [],
  );
  modelChoice.replaceChildren(...options);
  modelChoice.hidden = models.length < 2;

  // The library has escaped all of a model's text in this.
  report.innerHTML = markup;
  report.ariaBusy = "true";
  selectTab(0);
  const article = report.querySelector(".ifc-report");
  if (!(article instanceof HTMLElement)) {
    throw new Error("the report is empty");
  }
  announce(`The report is ready. ${article.querySelector("h2")?.textContent ?? ""}`);
  await showReport(article, findings, { onInstance: inspectFinding });
  report.ariaBusy = "false";
}

/** The structure follows, so that it is of the same model. @param {{ model: number, number: string }} instance */
function inspectFinding({ model, number }) {
  modelChoice.value = String(model);
  const source = chosenModel();
  if (source) {
    inspect(source, number);
  }
}

function chosenModel() {
  return shown?.sources[Number(modelChoice.value)];
}

export function clearResults() {
  shown = undefined;
  planted = undefined;
  closeInspector();
  report.replaceChildren();
  tree.replaceChildren();
  searchAnswer.replaceChildren();
}

/** @param {number} chosen */
function selectTab(chosen) {
  for (const [index, tab] of tabs.entries()) {
    tab.setAttribute("aria-selected", String(index === chosen));
    tab.tabIndex = index === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls") ?? "", HTMLElement).hidden = index !== chosen;
  }
  // Most visits never need the tree, so it is not built before it is asked for.
  if (chosen === 1) {
    plantTree();
  }
}

function plantTree() {
  const source = chosenModel();
  if (source && source !== planted) {
    planted = source;
    searchAnswer.replaceChildren();
    showTree(tree, source);
  }
}

/** @param {HTMLButtonElement} control */
async function download(control) {
  if (!shown || control.ariaBusy === "true") {
    return;
  }
  const [first = "", ...others] = shown.sources.map(({ fileName }) => fileName);
  const stem = others.length > 0 ? "models" : first.replace(/\.[^.]*$/, "");
  const name = `${stem}-report.${control.value}`;
  control.ariaBusy = "true";
  try {
    const href = URL.createObjectURL(await shown.checker.call("write", { name }));
    make("a", { href, download: name }).click();
    // The browser may still be asking where to save it.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    announce(`${name} is written.`);
  } catch (error) {
    failure(`${name} could not be written`)(error);
  }
  control.ariaBusy = "false";
}

async function find() {
  const source = chosenModel();
  if (!source) {
    return;
  }
  try {
    const link = await source.checker.ask("find", { model: source.model, text: search.value });
    searchAnswer.replaceChildren();
    inspect(source, link.number);
  } catch (error) {
    if (!(error instanceof Stopped)) {
      searchAnswer.replaceChildren(sentence(error));
    }
  }
}

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener("click", () => selectTab(index));
  tab.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") {
      selectTab(1 - index);
      tabs[1 - index]?.focus();
    }
  });
}
for (const control of byId("downloads", HTMLElement).querySelectorAll("button")) {
  control.addEventListener("click", () => download(control));
}
modelChoice.addEventListener("change", () => {
  // It would show an instance of the model that was chosen before.
  closeInspector();
  modelChoice.focus();
  plantTree();
});
byId("find", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  void find();
});
