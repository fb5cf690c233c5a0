// Where the diagram is seen from. It moves only to bring the action into view, and once the
// user has zoomed it leaves the zoom alone.
import { clamp } from "./dom.js";

const MARGIN = { x: 58, top: 56, bottom: 48 };
const MIN_SCALE = 0.12;
const CARD_GAP = 7;
const CARD_TOP = 27; // below the names of the layers

function boxAround(points) {
  const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
  return {
    left: Math.min(...xs) - MARGIN.x,
    right: Math.max(...xs) + MARGIN.x,
    top: Math.min(...ys) - MARGIN.top,
    bottom: Math.max(...ys) + MARGIN.bottom,
  };
}

/** The least move of a view of `size` around `centre` that takes in low…high. */
function nudge(centre, size, low, high) {
  return high - low > size ? (low + high) / 2 : clamp(centre, high - size / 2, low + size / 2);
}

export class Camera {
  constructor(network, element, everyNode) {
    Object.assign(this, {
      network,
      element,
      whole: boxAround(everyNode),
      zoomed: false,
      panned: false,
    });
  }

  get view() {
    return { ...this.network.getViewPosition(), scale: this.network.getScale() };
  }

  set view({ x, y, scale }) {
    this.network.moveTo({ position: { x, y }, scale });
  }

  scaleFor(box, inset = 0) {
    const { clientWidth, clientHeight } = this.element;
    return Math.min(
      (clientWidth - inset) / (box.right - box.left),
      clientHeight / (box.bottom - box.top),
    );
  }

  /** Large enough to read: 1 where the player's type is 16 px. */
  get readable() {
    return parseFloat(getComputedStyle(this.element).fontSize) / 16 || 1; // none outside the page
  }

  get homeScale() {
    return clamp(this.scaleFor(this.whole), 0.9 * this.readable, 1.3 * this.readable);
  }

  home() {
    const scale = this.homeScale;
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    const { left, right, top, bottom } = this.whole;
    return {
      x: left + Math.min(width, right - left) / 2,
      y: bottom - top <= height ? (top + bottom) / 2 : 0,
      scale,
    };
  }

  fit(points) {
    const box = boxAround(points);
    const scale = clamp(this.scaleFor(box), MIN_SCALE, this.homeScale);
    return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2, scale };
  }

  zoom(factor) {
    this.zoomed = true;
    return { ...this.view, scale: clamp(this.view.scale * factor, MIN_SCALE, 4) };
  }

  /**
   * From `view`, bring `focus` into sight, and its first point whatever happens; the rest of
   * `scene` too while there is room. Also finds the corner where a card of the given size hides
   * least. Returns the new view and that corner.
   */
  follow(view, focus, scene, card) {
    const roomy = (inset) =>
      !this.zoomed &&
      !this.panned &&
      this.scaleFor(boxAround(scene), inset) >= 0.85 * this.homeScale;
    const seen = (inset) => {
      const points = roomy(inset) ? [...focus, ...scene] : focus;
      return points.length ? this.takeIn(view, points, inset) : view;
    };
    const plain = seen(0);
    const { clientWidth, clientHeight } = this.element;
    const corners = [
      { left: CARD_GAP, top: CARD_TOP },
      !card.keepLeft && { left: clientWidth - card.width - CARD_GAP, top: CARD_TOP },
      { left: CARD_GAP, top: Math.max(CARD_TOP, clientHeight - card.height - CARD_GAP) },
    ].filter(Boolean);
    const hidden = (points, { left, top }) =>
      points.filter((p) => {
        const x = (p.x - plain.x) * plain.scale + clientWidth / 2 - left;
        const y = (p.y - plain.y) * plain.scale + clientHeight / 2 - top;
        const reach = 44 * plain.scale;
        return (
          card.width > 0 &&
          x > -reach &&
          x < card.width + reach &&
          y > -reach &&
          y < card.height + reach / 2
        );
      }).length;
    const cost = (corner) => hidden(focus, corner) * scene.length + hidden(scene, corner);
    const corner = corners.reduce((best, other) => (cost(other) < cost(best) ? other : best));
    const inset = card.width + CARD_GAP;
    const makeWay = hidden(focus, corner) > 0 || (cost(corner) > 0 && roomy(inset));
    return makeWay ? { view: seen(inset), corner: corners[0] } : { view: plain, corner };
  }

  takeIn(view, points, inset) {
    const box = boxAround(points);
    const scale = this.zoomed
      ? view.scale
      : clamp(this.scaleFor(box, inset), 0.55 * this.readable, this.homeScale);
    const [width, height] = [
      (this.element.clientWidth - inset) / scale,
      this.element.clientHeight / scale,
    ];
    let [x, y] = [view.x + inset / scale / 2, view.y];
    for (const { left, right, top, bottom } of [box, boxAround([points[0]])]) {
      x = nudge(x, width, left, right);
      y = nudge(y, height, top, bottom);
    }
    return { x: x - inset / scale / 2, y, scale };
  }
}
