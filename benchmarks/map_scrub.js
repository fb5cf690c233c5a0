// One timed move of the map's slider, for map.py. It ends when the pixels can be read back.

/** @param {HTMLElement} map @param {number} share */
async (map, share) => {
  await new Promise(requestAnimationFrame);
  const slider = /** @type {HTMLInputElement} */ (map.querySelector("input[type=range]"));
  const start = performance.now();
  slider.value = String(Math.round(share * Number(slider.max)));
  slider.dispatchEvent(new Event("input"));
  map.getBoundingClientRect(); // forces the panels' layout
  map.querySelector("canvas")?.getContext("2d")?.getImageData(0, 0, 1, 1);
  return performance.now() - start;
};
