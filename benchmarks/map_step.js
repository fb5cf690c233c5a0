// One timed step of the player in the app, for map.py. It ends as a move of the slider does.

/** @param {HTMLElement} narration */
async (narration) => {
  await new Promise(requestAnimationFrame);
  const root = /** @type {ShadowRoot} */ (narration.getRootNode());
  const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector(".diagram canvas"));
  const key = { key: "ArrowRight", shiftKey: true, bubbles: true, composed: true };
  const start = performance.now();
  narration.dispatchEvent(new KeyboardEvent("keydown", key));
  narration.getBoundingClientRect(); // forces the panels' layout
  canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
  return performance.now() - start;
};
