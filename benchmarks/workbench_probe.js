// Put into the page by workbench.py, ahead of the page's own scripts.

let longest = 0;
new PerformanceObserver((tasks) => {
  for (const { duration } of tasks.getEntries()) longest = Math.max(longest, duration);
}).observe({ type: "longtask" });

/** @type {(milliseconds: number) => void} */
let answered = () => {};
globalThis.Worker = class extends Worker {
  sent = 0;

  /** @param {string | URL} address */
  constructor(address) {
    super(address);
    this.addEventListener("message", () => answered(performance.now() - this.sent));
  }

  /** @param {unknown} message */
  postMessage(message) {
    this.sent = performance.now();
    super.postMessage(message);
  }
};

/** The milliseconds from asking for the page until its player has been painted. */
const shown = new Promise((resolve) => {
  const watcher = new MutationObserver(() => {
    if (!document.querySelector(".player")) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  });
  watcher.observe(document, { childList: true, subtree: true });
});

Object.assign(globalThis, {
  probe: {
    shown,
    /** Of the page's thread, since the last call. One under 50 ms counts as 0. */
    async longestPause() {
      await new Promise((resolve) => setTimeout(resolve, 200));
      const found = longest;
      longest = 0;
      return found;
    },
    /** @param {() => void} cause */
    timeCall: (cause) =>
      new Promise((resolve) => {
        answered = resolve;
        cause();
      }),
  },
});
