// The page's end of one worker. Each run has its own, as only ending one gives its memory back.

/** @import { Answers, Calls, Message, Progress, Question, Settings } from "../../protocol.js" */
/** @import { Assets } from "./assets.js" */

/** The worker was ended on purpose, so nobody waits for its answer. */
export class Stopped extends Error {}

/** The worker cannot go on. */
export class Crashed extends Error {}

const COMMAND = "The command “ifc validate” of ifc-express";

/** @type {Record<"memory" | "depth" | "fault", (detail: string) => string>} */
const CRASHES = {
  memory: (used) =>
    `it is too large for the memory that this browser gives a page, which ran out after ${used}. ` +
    `Close other tabs, choose fewer models or checks, or export a part. ${COMMAND} can use all of the computer's memory`,
  depth: () =>
    `its instances are nested more deeply than this browser can follow. ${COMMAND} can go deeper`,
  fault: (detail) =>
    `the checker stopped on a fault of its own, which is not the model's: ${detail}`,
};

export class Checker {
  /** @type {(progress: Progress) => void} */
  onProgress = () => {};
  #worker;
  /** @type {Map<number, { resolve: (output: unknown) => void, reject: (error: Error) => void }>} */
  #waiting = new Map();
  #lastId = 0;
  /** @type {Error | undefined} */
  #end;

  /** @param {Assets} assets @param {Partial<Settings>} settings */
  constructor({ module, workerAddress }, settings) {
    this.#worker = new Worker(workerAddress);
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = ({ message }) => this.#crash("fault", message ?? "it did not start");
    this.#worker.onmessageerror = () => this.#crash("fault", "an answer was lost");
    this.call("start", { module, settings }).catch((error) => this.#finish(error));
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Calls[Name][0]} input
   * @returns {Promise<Calls[Name][1]>}
   */
  call(name, input) {
    return new Promise((resolve, reject) => {
      if (this.#end) {
        throw this.#end;
      }
      const id = ++this.#lastId;
      this.#waiting.set(id, { resolve, reject });
      this.#worker.postMessage({ id, name, input });
    });
  }

  /**
   * @template {keyof Answers} Topic
   * @param {Topic} about
   * @param {Omit<Question, "about">} question
   */
  ask(about, question) {
    return /** @type {Promise<Answers[Topic]>} */ (this.call("ask", { about, ...question }));
  }

  stop() {
    this.#finish(new Stopped());
  }

  /** @param {Message} message */
  #receive(message) {
    if (this.#end) {
      return;
    }
    switch (message.kind) {
      case "done":
        this.#waiting.get(message.id)?.resolve(message.output);
        this.#waiting.delete(message.id);
        break;
      case "refused":
        this.#waiting.get(message.id)?.reject(new Error(message.reason));
        this.#waiting.delete(message.id);
        break;
      case "crashed":
        this.#crash(message.cause, message.detail);
        break;
      default:
        this.onProgress(message);
    }
  }

  /** @param {keyof typeof CRASHES} cause @param {string} detail */
  #crash(cause, detail) {
    this.#finish(new Crashed(CRASHES[cause](detail)));
  }

  /** @param {Error} reason */
  #finish(reason) {
    this.#end ??= reason;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) {
      reject(this.#end);
    }
    this.#waiting.clear();
  }
}
