// Python in a worker, started on first need and again after it was ended.

const START_SECONDS = 180;
const OLD_BROWSER = "Use a current Chrome, Edge or Firefox.";
const POLICY =
  "This site's Content-Security-Policy must allow data: and blob: scripts and workers, and " +
  "'wasm-unsafe-eval'.";

/** A call that was ended on purpose: by the user, or by its time limit. */
export class Stopped extends Error {}

/** Input that Python would not take. */
export class Refusal extends Error {
  /** @param {import("./types.js").Note} note */
  constructor(note) {
    super(note.text);
    this.note = note;
  }
}

class Blocked extends Error {}

export class Python {
  /**
   * @param {string} source  The text of worker.js.
   * @param {() => Promise<string[]>} parts  The runtime.
   * @param {boolean} untrusted  Whether it runs a student's code.
   */
  constructor(source, parts, untrusted = false) {
    this.source = source;
    this.parts = parts;
    this.untrusted = untrusted;
    /** @type {Worker | null} */
    this.worker = null;
    /** @type {Promise<void> | null} */
    this.started = null;
    this.ready = false;
    /** @type {Promise<unknown>} */
    this.queue = Promise.resolve();
    this.ending = new AbortController();
  }

  start() {
    const { signal } = this.ending;
    this.started ??= this.launch(signal).catch((error) => {
      if (signal.aborted) throw signal.reason;
      const fault = new Error(`Python could not start. ${error.message}`);
      this.stop(fault);
      throw fault;
    });
    return this.started;
  }

  /**
   * A worker from a data: address has no origin, and so none of the page's cookies, storage or
   * rights. One from a blob has the page's: it serves where data: is forbidden, but not for code.
   * @param {AbortSignal} signal
   */
  async launch(signal) {
    const lacking = ["Worker", "WebAssembly", "DecompressionStream"].find((n) => !(n in globalThis));
    if (lacking) throw new Error(`This browser lacks ${lacking}, or has it off. ${OLD_BROWSER}`);
    const parts = await this.parts();
    const type = "text/javascript";
    const addresses = [
      () => `data:${type},${encodeURIComponent(this.source)}`,
      () => URL.createObjectURL(new Blob([this.source], { type })),
    ];
    for (const address of addresses.slice(0, this.untrusted ? 1 : 2)) {
      signal.throwIfAborted();
      try {
        this.worker = new Worker(address());
      } catch {
        continue;
      }
      try {
        await this.exchange({ parts }, signal, START_SECONDS);
        this.ready = true;
        return;
      } catch (error) {
        if (error instanceof Blocked) continue;
        const { message } = /** @type {Error} */ (error);
        const byPolicy = /CSP|Content.Security|importScripts|NetworkError/i.test(message);
        throw new Error(`${byPolicy ? POLICY : OLD_BROWSER} The browser says: ${message}`, {
          cause: error,
        });
      }
    }
    throw new Error(`The browser refused its worker. ${POLICY}`);
  }

  /**
   * @param {object} message
   * @param {AbortSignal} signal
   * @param {number} [seconds]
   * @param {(part: any) => void} [report]
   * @returns {Promise<any>}
   */
  exchange(message, signal, seconds, report) {
    const worker = /** @type {Worker} */ (this.worker);
    const late = () => this.stop(new Stopped(`It was stopped after ${seconds} seconds.`));
    const timer = seconds && setTimeout(late, 1000 * seconds);
    return new Promise((resolve, reject) => {
      signal.onabort = () => reject(signal.reason);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(event.message ? new Error(event.message) : new Blocked("The worker ended."));
      };
      worker.onmessage = ({ data }) => {
        if (data.report) report?.(JSON.parse(data.report));
        else if (data.answer) resolve(JSON.parse(data.answer));
        else reject(new Error(String(data.failed)));
      };
      worker.postMessage(message);
    }).finally(() => clearTimeout(timer));
  }

  /**
   * Calls run one at a time, in order.
   * @param {string} name  One of worker.py's.
   * @param {() => object} request  Made when its turn has come, so that it has the latest state.
   * @param {{seconds?: number, report?: (part: any) => void}} [options]
   */
  call(name, request, { seconds, report } = {}) {
    const { signal } = this.ending;
    const turn = async () => {
      signal.throwIfAborted();
      await this.start();
      const message = { name, request: JSON.stringify(request()) };
      const result = await this.exchange(message, signal, seconds, report).catch((error) => {
        if (signal.aborted) throw error;
        this.stop(new Error(`Python failed, and will start afresh. ${error.message}`));
        throw signal.reason;
      });
      if (result.refusal) throw new Refusal(result.refusal);
      return result;
    };
    const result = this.queue.then(turn);
    // A task later, so that the caller has taken in this answer before the next request is made.
    this.queue = result.catch(() => {}).then(() => new Promise((next) => setTimeout(next)));
    return result;
  }

  /** Ends the worker. Every call that is under way or waiting fails with `reason`. */
  stop(reason = new Stopped("Cancelled.")) {
    this.worker?.terminate();
    this.ending.abort(reason);
    this.ending = new AbortController();
    this.worker = this.started = null;
    this.ready = false;
  }
}
