// The narration's box never changes size, or the diagram would jump; long text shrinks.

const SIZES = ["", "long", "longer", "longest"];

/** For each box: the window's size, and the shortest text that overflowed at each size of type.
 * Each try lays the page out, so sizes that cannot do are skipped.
 * @type {WeakMap<HTMLElement, { window: string, tooLong: number[] }>} */
const known = new WeakMap();

/** @param {HTMLElement} narration */
export function fitText(narration) {
  const [window, { length }] = [`${innerWidth}×${innerHeight}`, narration.textContent ?? ""];
  const before = known.get(narration);
  const tooLong = before?.window === window ? before.tooLong : [];
  known.set(narration, { window, tooLong });
  for (const [i, size] of SIZES.entries()) {
    if (length >= tooLong[i] && i + 1 < SIZES.length) continue;
    narration.dataset.size = size;
    if (narration.scrollHeight <= narration.clientHeight + 2) break;
    // Until its styles have come, the box has no height worth remembering.
    if (narration.clientHeight > 40) tooLong[i] = length;
  }
}
