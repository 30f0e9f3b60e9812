// What the tests of one file share: a browser, and a server with the page that SITE names.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, load } from "./browser.js";
import { serve } from "./server.js";

/** @import { Page } from "playwright-core" */

/** @param {string[]} flags for Chromium */
export async function suite(...flags) {
  assert.ok(process.env.SITE, "SITE must name the folder that web/build has written");
  const browser = await launch(...flags);
  const server = await serve(process.env.SITE);
  after(async () => {
    await browser.close();
    server.close();
  });

  /**
   * A test that starts with the page newly loaded. Any error of a script fails it.
   *
   * @param {string} name
   * @param {(page: Page, complaints: string[]) => Promise<void>} steps
   */
  const scenario = (name, steps) =>
    test(name, async () => {
      const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
      const page = await context.newPage();
      /** @type {string[]} */
      const complaints = [];
      page.on("pageerror", (error) => complaints.push(String(error)));
      page.on("console", (line) => line.type() === "error" && complaints.push(line.text()));
      try {
        await load(page, server.address);
        await steps(page, complaints);
        assert.deepEqual(complaints, []);
      } finally {
        await context.close();
      }
    });
  return { browser, server, scenario };
}
