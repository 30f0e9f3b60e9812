import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { choose, extended, sample, sees } from "./browser.js";
import { suite } from "./suite.js";

// This browser gives WebAssembly 32 MiB, so that the model need not have gigabytes.
const { scenario } = await suite("--js-flags=--wasm-max-mem-pages=512");
const folder = mkdtempSync(join(tmpdir(), "ifc-express-"));
after(() => rmSync(folder, { recursive: true }));

scenario("a model that is too large gets a message, and the page goes on working", async (page) => {
  const name = "x".repeat(1000);
  const material = (/** @type {number} */ n) => `#${100 + n}=IFCMATERIAL('${n}${name}',$,$);`;
  const path = join(folder, "large.ifc");
  writeFileSync(path, extended("house.ifc", [...Array(40_000).keys()].map(material)).buffer);
  await page.locator("#model-input").setInputFiles(path);
  await sees(page, ".notice.error", /large\.ifc could not be checked.*too large for the memory/);
  await choose(page, sample("office.ifc"));
  await sees(page, ".ifc-verdict", "office.ifc has no findings");
});
