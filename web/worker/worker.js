// The worker, which holds the models. `web/build` puts wasm-bindgen's script in front of this one.

/** @import { Message, Call } from "../protocol.js" */

const SLICE_SIZE = 4 << 20;

/** @type {wasm_bindgen.Session} */
let session;
/** @type {WebAssembly.Memory | undefined} */
let memory;
let panic = "";

/** The file that is being read, and the slice of it that was last asked for. */
let input = { file: new Blob(), start: 0, slice: new Uint8Array(), furthest: 0 };
/** @type {(bytes: Uint8Array<ArrayBuffer>) => void} */
let output;

/** What `src/host.rs` calls. */
const host = {
  /** @param {number} position @param {Uint8Array} buffer */
  read(position, buffer) {
    if (position < input.start || position >= input.start + input.slice.length) {
      loadSlice(position);
    }
    const offset = position - input.start;
    const bytes = input.slice.subarray(offset, offset + buffer.length);
    buffer.set(bytes);
    return bytes.length;
  },
  /** @param {Uint8Array<ArrayBuffer>} bytes */
  write: (bytes) => output(bytes),
  checking: () => send({ kind: "checking" }),
  /** @param {string} message */
  panicked(message) {
    panic = message;
  },
};
Object.assign(self, { host });

/** @param {number} start */
function loadSlice(start) {
  input.slice = bytesOf(input.file.slice(start, start + SLICE_SIZE));
  input.start = start;
  // The file is read a second time, to quote lines. That is no step back.
  if (start > input.furthest) {
    input.furthest = start;
    send({ kind: "reading", bytes: start });
  }
}

/** @param {Blob} blob */
function bytesOf(blob) {
  try {
    return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  } catch {
    throw "the file has changed or moved since it was chosen, or may not be read; choose it again";
  }
}

/** @param {Message} message */
function send(message) {
  postMessage(message);
}

/** Sends the findings in small messages, as one large one would hold up the page. */
function embed() {
  const decoder = new TextDecoder();
  let unfinished = "";
  output = (bytes) => {
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    send({ kind: "findings", lines });
  };
  return session.embed();
}

/** @param {string} name */
function write(name) {
  /** @type {Blob[]} */
  const parts = [];
  output = (bytes) => parts.push(new Blob([bytes]));
  session.write(name);
  return new Blob(parts, { type: "application/octet-stream" });
}

/** @param {Call} request */
async function perform(request) {
  switch (request.name) {
    case "start": {
      const { module, settings } = request.input;
      ({ memory } = await wasm_bindgen({ module_or_path: module }));
      session = new wasm_bindgen.Session(JSON.stringify(settings), Date.now());
      return undefined;
    }
    case "addIds":
      input = { file: request.input.file, start: 0, slice: new Uint8Array(), furthest: Infinity };
      return session.addIds(request.input.file.name, input.file.size);
    case "addModel":
      input = { file: request.input.file, start: 0, slice: new Uint8Array(), furthest: 0 };
      return session.addModel(request.input.file.name, input.file.size);
    case "embed":
      return embed();
    case "write":
      return write(request.input.name);
    case "ask":
      return JSON.parse(session.ask(JSON.stringify(request.input)));
  }
}

/** @param {unknown} error @returns {Message} */
function crash(error) {
  const text = String(error);
  // Rust traps without a panic only when it gets no more memory.
  const isRefusedMemory =
    error instanceof WebAssembly.RuntimeError && !panic && /unreachable/i.test(text);
  if (isRefusedMemory || /capacity overflow/.test(panic) || /out of memory|allocat/i.test(text)) {
    const megabytes = Math.round((memory?.buffer.byteLength ?? 0) / 1e6);
    return { kind: "crashed", cause: "memory", detail: `${megabytes.toLocaleString("en")} MB` };
  }
  const cause = /call stack|recursion/i.test(text) ? "depth" : "fault";
  return { kind: "crashed", cause, detail: panic || text };
}

/** Requests are done one after the other, in the order in which they came. */
let queue = Promise.resolve();

/** @param {MessageEvent<Call>} event */
self.onmessage = ({ data: request }) => {
  queue = queue.then(async () => {
    try {
      send({ kind: "done", id: request.id, output: await perform(request) });
    } catch (error) {
      // The library throws sentences. After anything else, its memory cannot be trusted.
      const { id } = request;
      send(typeof error === "string" ? { kind: "refused", id, reason: error } : crash(error));
    }
  });
};
