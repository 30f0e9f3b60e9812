// What the user has chosen, and the run that follows from each change to that.

import { loadAndSeal } from "./assets.js";
import { Checker } from "./checker.js";
import { byId } from "./dom.js";
import { isNamedAsModel, kindOf, watchForFiles } from "./files.js";
import { announce, clearNotices, failure, notify } from "./notices.js";
import { clearResults, showResults } from "./results.js";
import { check, StepFailed, showStep } from "./run.js";
import { foldSetup, listFiles, settings, watchSettings } from "./setup.js";
import { sentence } from "./words.js";

/** @import { Chosen } from "./setup.js" */

const loading = loadAndSeal();

/** @type {Chosen[]} */
let models = [];
/** @type {Chosen[]} */
let specifications = [];
/** That of the latest run. It lives on, to answer questions about the models. @type {Checker | undefined} */
let checker;
/** Changes are made one after the other, in the order in which the user made them. */
let changes = Promise.resolve();

/** @param {() => void | Promise<void>} edit */
function change(edit) {
  clearNotices();
  changes = changes.then(edit).catch(failure("The page could not go on"));
}

/** @param {"start" | "progress" | "results"} view */
function show(view) {
  const focused = document.activeElement;
  for (const name of ["start", "progress", "results"]) {
    byId(name, HTMLElement).hidden = name !== view;
  }
  // The keyboard would otherwise start again from the top of the page.
  if (focused?.closest("[hidden]")) {
    byId("stage", HTMLElement).focus({ preventScroll: true });
  }
}

/** New models take the place of the old. Specifications add up. @param {File[]} files @param {"model" | "ids"} expected */
async function take(files, expected) {
  if (checker === undefined && !document.body.dataset.ready) {
    showStep("Loading the checker");
    show("progress");
  }
  await loading.finally(() => checker === undefined && show("start"));
  /** @type {Chosen[]} */
  const found = [];
  let hasChanged = false;
  for (const file of files) {
    if ((await kindOf(file, expected)) === "model") {
      found.push({ file });
    } else {
      hasChanged = (await addIds(file)) || hasChanged;
    }
  }
  if (found.length > 0) {
    models = found;
    specifications = specifications.filter(({ isSample }) => !isSample);
    foldSetup();
  } else if (hasChanged && models.length === 0) {
    notify("note", "The IDS is ready", "Now add the model that is to be checked against it.");
  }
  if (hasChanged || found.length > 0) {
    await restart();
  }
}

/** Tries it at once, so that a broken one never joins a run. @param {File} file */
async function addIds(file, isSample = false) {
  const trial = new Checker(await loading, {});
  try {
    const title = await trial.call("addIds", { file });
    const others = specifications.filter((other) => other.file.name !== file.name);
    specifications = [...others, { file, title, isSample }];
    return true;
  } catch (error) {
    failure(`${file.name} could not be read as an IDS, and is left out`)(error);
    return false;
  } finally {
    trial.stop();
  }
}

/** @param {"faulty" | "sound"} which */
async function takeSample(which) {
  const { samples } = await loading;
  specifications = specifications.filter(({ isSample }) => !isSample);
  if (which === "faulty" && specifications.length === 0) {
    await addIds(samples.ids, true);
  }
  models = [{ file: samples[which] }];
  await restart();
}

/** @param {Chosen} chosen */
function remove(chosen) {
  change(() => {
    models = models.filter((other) => other !== chosen);
    specifications = specifications.filter((other) => other !== chosen);
    return restart();
  });
}

function stop() {
  checker?.stop();
  checker = undefined;
  clearResults();
}

/** Gives up the present run, and starts the next without waiting for its end. */
async function restart() {
  const assets = await loading;
  stop();
  listFiles("model", models, remove);
  listFiles("ids", specifications, remove);
  if (models.length === 0) {
    show("start");
    return;
  }
  checker = new Checker(assets, settings());
  show("progress");
  void run(checker);
}

/** @param {Checker} own */
async function run(own) {
  const filesOf = (/** @type {Chosen[]} */ all) => all.map(({ file }) => file);
  try {
    const outcome = await check(own, filesOf(models), filesOf(specifications));
    if (outcome.models.some(({ refusal }) => refusal === undefined)) {
      show("results");
      await showResults(own, outcome);
      return;
    }
    for (const { name, refusal } of outcome.models) {
      const advice = isNamedAsModel(name)
        ? ""
        : " Export IFC from your modelling tool, and open that.";
      notify("error", `${name} could not be checked`, sentence(refusal) + advice);
    }
  } catch (error) {
    if (own !== checker) {
      return;
    }
    if (error instanceof StepFailed) {
      failure(error.message)(error.cause);
    } else {
      failure("The report could not be shown")(error);
    }
  }
  stop();
  show("start");
}

function cancel() {
  stop();
  show("start");
  const again = { label: "Check again", action: () => change(restart) };
  notify("note", "The check was cancelled", "There is no verdict on the chosen files.", again);
}

watchForFiles((files, expected) => files.length > 0 && change(() => take(files, expected)));
watchSettings(() => change(restart));
byId("cancel", HTMLElement).addEventListener("click", () => change(cancel));
for (const which of /** @type {const} */ (["faulty", "sound"])) {
  const load = () => change(() => takeSample(which));
  byId(`sample-${which}`, HTMLElement).addEventListener("click", load);
}

byId("unstarted", HTMLElement).remove();
loading.then(
  () => {
    document.body.dataset.ready = "true";
    announce("The checker is ready.");
  },
  (error) => {
    const again = { label: "Reload", action: () => location.reload() };
    notify("error", "The checker could not be loaded", sentence(error), again);
  },
);
