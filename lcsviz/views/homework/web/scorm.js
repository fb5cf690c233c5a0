// The page's side of SCORM 1.2. Every value is a string, and so are "true" and "false".

/** @typedef {Record<string, (...values: string[]) => unknown>} Api */

/**
 * The first object named API in a window or above it. A window of another origin hides its own.
 * @param {Window | null | undefined} start
 * @returns {Api | null}
 */
function apiAbove(start) {
  for (let at = start; at; at = at.parent === at ? null : at.parent) {
    try {
      const { API } = /** @type {any} */ (at);
      if (API?.LMSInitialize) return API;
    } catch {
      // Look further up.
    }
  }
  return null;
}

/** @param {number} milliseconds */
function timespan(milliseconds) {
  const seconds = Math.round(milliseconds / 1000);
  const parts = [Math.min(9999, seconds / 3600), (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

export class Platform {
  /**
   * Null if the page is on no platform.
   * @param {Window} page
   */
  static find(page) {
    const api = apiAbove(page) ?? apiAbove(page.opener) ?? apiAbove(page.top?.opener);
    return api && new Platform(api);
  }

  /** @param {Api} api */
  constructor(api) {
    this.api = api;
    this.began = Date.now();
    // After a reload of the frame alone, some platforms refuse this and still answer the rest.
    this.call("LMSInitialize", "");
    this.student = this.get("cmi.core.student_id").trim();
    /** "normal", "browse" (a preview) or "review" (of an attempt that is over). */
    this.mode = this.get("cmi.core.lesson_mode") || "normal";
  }

  /**
   * @param {string} name
   * @param {string[]} values
   */
  call(name, ...values) {
    try {
      return String(this.api[name](...values) ?? "");
    } catch {
      return "";
    }
  }

  /** @param {string} element */
  get(element) {
    return this.call("LMSGetValue", element);
  }

  load() {
    return this.mode === "browse" ? "" : this.get("cmi.suspend_data");
  }

  /**
   * @param {string} answers
   * @param {number} score  From 0 to 100.
   * @param {boolean} finished
   * @returns {boolean} Whether the platform took it all.
   */
  save(answers, score, finished) {
    if (this.mode !== "normal") return true;
    const values = {
      "cmi.suspend_data": answers,
      // With any other exit, the next visit may be a new attempt, with no answers.
      "cmi.core.exit": "suspend",
      "cmi.core.score.raw": String(score),
      "cmi.core.lesson_status": finished ? "completed" : "incomplete",
    };
    // These two are optional for a platform, so a refusal is no fault.
    this.call("LMSSetValue", "cmi.core.score.min", "0");
    this.call("LMSSetValue", "cmi.core.score.max", "100");
    const taken = Object.entries(values).map((pair) => this.call("LMSSetValue", ...pair));
    return [...taken, this.call("LMSCommit", "")].every((reply) => reply === "true");
  }

  finish() {
    if (this.mode === "normal")
      this.call("LMSSetValue", "cmi.core.session_time", timespan(Date.now() - this.began));
    this.call("LMSFinish", "");
  }
}
