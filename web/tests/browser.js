// Chromium, and what a user does with the page in it.

import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

/** @typedef {{ name: string, mimeType: string, buffer: Buffer }} Upload */

/** @param {string[]} flags */
export function launch(...flags) {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((bin) => join(bin, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (executablePath === undefined) {
    throw new Error("chromium is not in PATH; install it, or name the program in CHROMIUM");
  }
  // Chromium has errands of its own, which have no place in a test.
  const offline = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...offline, ...flags] });
}

/** @param {Page} page @param {string} address */
export async function load(page, address) {
  await page.goto(address);
  await page.locator("body[data-ready]").waitFor();
}

/** @param {string} name @param {string | Buffer} content @returns {Upload} */
export function file(name, content) {
  return { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
}

/** @param {string} name */
export function sample(name) {
  return file(name, readFileSync(new URL(`../../tests/samples/${name}`, import.meta.url)));
}

/** A sample with further instances. @param {string} name @param {string[]} lines */
export function extended(name, lines) {
  const text = sample(name).buffer.toString();
  return file(
    name,
    text.replace(/(?=ENDSEC;\s*END-ISO)/, () => `${lines.join("\n")}\n`),
  );
}

/** @param {Page} page @param {Upload[]} files */
export function choose(page, ...files) {
  return page.locator("#model-input").setInputFiles(files);
}

/** Waits until an element has this text. @param {Page} page @param {string} selector @param {string | RegExp} text */
export async function sees(page, selector, text) {
  const places = page.locator(selector);
  try {
    await places.filter({ hasText: text, visible: true }).first().waitFor();
  } catch (cause) {
    const found = JSON.stringify(await places.allInnerTexts());
    throw new Error(`${selector} does not show ${text}, but ${found}`, { cause });
  }
}

/** @param {Page} page @param {string | RegExp} name */
export function press(page, name) {
  return page.getByRole("button", { name }).first().click();
}

/** @param {Page} page @param {"HTML" | "BCF" | "CSV" | "SARIF"} format */
export async function download(page, format) {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Download ${format}`),
  ]);
  return { name: saved.suggestedFilename(), content: readFileSync(await saved.path()) };
}
