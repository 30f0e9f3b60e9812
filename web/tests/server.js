// A web server on this machine, which keeps a list of all that it is asked.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

/** @import { AddressInfo } from "node:net" */

/** @type {Record<string, string>} */
const TYPES = { ".css": "text/css", ".html": "text/html", ".js": "text/javascript" };

/** The page is served from a folder, since it must not depend on being at the top of its host. */
const FOLDER = "/checker/";

/** @param {string} [site] the folder with the files; without one, every answer is an empty page */
export async function serve(site) {
  /** @type {string[]} */
  const requests = [];
  /** @type {Map<string, Buffer>} */
  const sent = new Map();
  const server = createServer(async ({ url = "/" }, response) => {
    requests.push(url);
    const path = new URL(url, "http://localhost").pathname.slice(FOLDER.length) || "index.html";
    const content = site ? await readFile(join(site, path)).catch(() => null) : Buffer.of();
    if (content !== null) {
      sent.set(path, content);
    }
    const type = TYPES[site ? extname(path) : ".html"] ?? "application/octet-stream";
    response.writeHead(content === null ? 404 : 200, { "Content-Type": type }).end(content);
  });
  server.on("upgrade", ({ url = "/" }, socket) => {
    requests.push(url);
    socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {AddressInfo} */ (server.address());
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  /** The bytes of all files that were asked for, once each and compressed with gzip. */
  const weight = () => [...sent.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);
  return { address: `http://127.0.0.1:${port}${FOLDER}`, requests, weight, close };
}
