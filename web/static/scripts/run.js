// One run of the checks, with its progress.

import { byId } from "./dom.js";
import { announce } from "./notices.js";
import { fileSize } from "./words.js";

/** @import { Checker } from "./checker.js" */

/**
 * @typedef {object} Outcome
 * @property {{ name: string, refusal: string | undefined }[]} models
 * @property {string} markup
 * @property {string[]} findings
 */

/** A step of a run has failed. Its message names the step, and its cause says why. */
export class StepFailed extends Error {}

const bar = byId("progress-bar", HTMLProgressElement);

/**
 * @param {Checker} checker
 * @param {File[]} models
 * @param {File[]} specifications
 * @returns {Promise<Outcome>}
 */
export async function check(checker, models, specifications) {
  /** @type {Outcome} */
  const outcome = { models: [], markup: "", findings: [] };
  for (const file of specifications) {
    showStep(`Reading ${file.name}`);
    await checker.call("addIds", { file }).catch(failed(`${file.name} could not be used`));
  }
  for (const [index, file] of models.entries()) {
    const which = models.length > 1 ? `${file.name} (${index + 1} of ${models.length})` : file.name;
    showStep(`Reading ${which}`);
    showBytes(0, file.size);
    checker.onProgress = (progress) =>
      progress.kind === "reading"
        ? showBytes(progress.bytes, file.size)
        : showStep(`Checking ${which}`);
    const checked = checker.call("addModel", { file });
    const refusal = await checked.catch(failed(`${file.name} could not be checked`));
    outcome.models.push({ name: file.name, refusal });
  }
  showStep("Writing the report");
  checker.onProgress = (progress) =>
    progress.kind === "findings" && outcome.findings.push(...progress.lines);
  outcome.markup = await checker.call("embed", {}).catch(failed("The report could not be written"));
  return outcome;
}

/** @param {string} step */
export function showStep(step) {
  byId("progress-step", HTMLElement).textContent = step;
  byId("progress-detail", HTMLElement).textContent = "";
  bar.removeAttribute("value");
  announce(step);
}

/** @param {number} bytes @param {number} size */
function showBytes(bytes, size) {
  byId("progress-detail", HTMLElement).textContent = `${fileSize(bytes)} of ${fileSize(size)}`;
  bar.value = bytes / Math.max(size, 1);
}

/** @param {string} heading */
function failed(heading) {
  return (/** @type {unknown} */ cause) => {
    throw new StepFailed(heading, { cause });
  };
}
