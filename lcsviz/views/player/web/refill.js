// From step to step most of a panel stays the same. What is left in the page needs no new layout.
import { el } from "./dom.js";

const LOOK_AHEAD = 3; // a step adds or takes few rows

/**
 * As `fill`, but a child that equals a present one leaves that in place, with its listeners.
 * @param {Element} element @param {unknown} content
 */
export function refill(element, content) {
  update(element, el("", {}, content));
}

/** @param {Node} present @param {Node} wanted */
function update(present, wanted) {
  const old = [...present.childNodes];
  let next = 0;
  for (const child of [...wanted.childNodes]) {
    const same = old.slice(next, next + LOOK_AHEAD).findIndex((each) => each.isEqualNode(child));
    if (same >= 0) {
      for (const skipped of old.slice(next, next + same)) skipped.remove();
      next += same + 1;
    } else if (/^T(ABLE|BODY)$/.test(child.nodeName) && old[next]?.nodeName === child.nodeName)
      update(old[next++], child);
    else if (old[next + 1]?.isEqualNode(child.nextSibling)) old[next++].replaceWith(child);
    else present.insertBefore(child, old[next] ?? null);
  }
  for (const left of old.slice(next)) left.remove();
}
