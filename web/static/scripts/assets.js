// Loads all that the page will ever need, and then has the browser cut it off from the network.

import { make } from "./dom.js";

/**
 * @typedef {object} Assets
 * @property {WebAssembly.Module} module
 * @property {string} workerAddress
 * @property {{ faulty: File, sound: File, ids: File }} samples
 */

// It adds to the policy in index.html, and no script can take it back. It leaves out even the
// page's own host, since the address of any request could carry a model's text.
const SEALED = "default-src 'none'; script-src 'wasm-unsafe-eval'; worker-src blob:; img-src data:";

/** No file of the user's is read before this has ended. @returns {Promise<Assets>} */
export async function loadAndSeal() {
  const [checker, script, faulty, sound, ids] = await Promise.all([
    load("checker.wasm"),
    load("worker.js"),
    load("samples/house-with-mistakes.ifc"),
    load("samples/office.ifc"),
    load("samples/house.ids"),
  ]);
  document.head.append(make("meta", { "http-equiv": "Content-Security-Policy", content: SEALED }));
  return {
    module: await WebAssembly.compile(await checker.arrayBuffer()),
    // A worker from a blob is bound by the page's policy. One from the host would have none.
    workerAddress: URL.createObjectURL(new Blob([script], { type: "text/javascript" })),
    samples: { faulty, sound, ids },
  };
}

/** @param {string} path */
async function load(path) {
  const response = await fetch(new URL(`../${path}`, import.meta.url));
  if (!response.ok) {
    throw new Error(`the server answered the request for ${path} with status ${response.status}`);
  }
  return new File([await response.arrayBuffer()], path.slice(path.lastIndexOf("/") + 1));
}
