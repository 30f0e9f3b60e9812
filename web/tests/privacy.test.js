import assert from "node:assert/strict";
import { after, test } from "node:test";
import { choose, download, press, sample, sees } from "./browser.js";
import { serve } from "./server.js";
import { suite } from "./suite.js";

const { browser, server, scenario } = await suite();
const stranger = await serve();
after(stranger.close);

/** Runs in a page or a worker, and tries each kind of request that it has. @param {string} address */
async function knock(address) {
  const ended = (/** @type {EventTarget} */ target) =>
    new Promise((resolve) => {
      target.addEventListener("load", resolve);
      target.addEventListener("error", resolve);
    });
  const element = (/** @type {string} */ tag, /** @type {object} */ properties) =>
    ended(document.head.appendChild(Object.assign(document.createElement(tag), properties)));
  const attempts = [
    () => fetch(`${address}fetch`, { mode: "no-cors" }),
    () => ended(new WebSocket(`${address.replace("http", "ws")}socket`)),
    () => element("script", { src: `${address}script` }),
    () => element("img", { src: `${address}image` }),
    () => element("link", { href: `${address}style`, rel: "stylesheet" }),
    () => element("iframe", { src: `${address}frame` }),
  ];
  await Promise.allSettled(attempts.map(async (attempt) => attempt()));
}

test("without the page's policy, each of these requests arrives", async () => {
  const open = await serve();
  const page = await browser.newPage();
  await page.goto(open.address);
  await page.evaluate(knock, open.address);
  await page.close();
  open.close();
  for (const kind of ["fetch", "socket", "script", "image", "style", "frame"]) {
    assert.ok(open.requests.includes(`/checker/${kind}`), kind);
  }
});

scenario("a whole visit makes no request once the page has loaded", async (page) => {
  const before = server.requests.length;
  /** @type {string[]} */
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await choose(page, sample("house-with-mistakes.ifc"), sample("house.ids"));
  await press(page, /#22/);
  await sees(page, "#inspector-title", "Entrance");
  await page.getByRole("tab", { name: "Structure" }).click();
  await sees(page, "#tree", "South wall");
  await download(page, "BCF");
  assert.deepEqual(
    requests.filter((address) => !address.startsWith("blob:")),
    [],
  );
  assert.deepEqual(server.requests.slice(before), []);
});

scenario(
  "the policy stops the page and its worker, even at their own host",
  async (page, complaints) => {
    const started = page.waitForEvent("worker");
    await choose(page, sample("house.ifc"));
    await sees(page, ".ifc-verdict", "Valid");
    const [worker, before] = [await started, server.requests.length];
    for (const { address } of [server, stranger]) {
      await page.evaluate(knock, address);
      await worker.evaluate(knock, address);
    }
    assert.deepEqual(server.requests.slice(before), []);
    assert.deepEqual(stranger.requests, []);
    assert.match(complaints.splice(0).join(), /Content Security Policy/);
  },
);
