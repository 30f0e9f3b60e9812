// Measures the figures of docs/page.md: node web/tests/measure.js SITE MODEL

import { launch, load } from "./browser.js";
import { serve } from "./server.js";

const RUNS = 5;

const [site, model] = process.argv.slice(2);
if (site === undefined || model === undefined) {
  console.error("usage: node web/tests/measure.js SITE MODEL");
  process.exit(2);
}

/**
 * Runs in the page, from the choice of a file until its report is drawn.
 *
 * @returns {Promise<{ seconds: number, pause: number, outcome: string }>}
 */
async function watch() {
  await new Promise((resolve) => addEventListener("change", resolve, { capture: true }));
  const start = performance.now();
  let [last, pause, shown] = [start, 0, /** @type {Element | null} */ (null)];
  for (let isDrawn = false; !isDrawn; ) {
    isDrawn = shown !== null;
    await new Promise(requestAnimationFrame);
    const now = performance.now();
    [last, pause] = [now, Math.max(pause, now - last)];
    shown = document.querySelector("#report[aria-busy=false] .ifc-verdict p, .notice p");
  }
  return { seconds: (last - start) / 1000, pause, outcome: shown?.textContent ?? "" };
}

const server = await serve(site);
for (let run = 0; run < RUNS; run++) {
  // A new browser has no compiled code from the run before.
  const browser = await launch();
  const page = await browser.newPage();
  await load(page, server.address);
  const [{ seconds, pause, outcome }] = await Promise.all([
    page.evaluate(watch),
    page.locator("#model-input").setInputFiles(model),
  ]);
  console.log(`${seconds.toFixed(2)} s, at most ${pause.toFixed(0)} ms between frames: ${outcome}`);
  await browser.close();
}
server.close();
console.log(`The download has ${(server.weight() / 1e6).toFixed(2)} MB with gzip.`);
