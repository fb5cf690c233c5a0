// Aims the camera at a step, and lays the card, the minimap and the inset where they hide least.
/** @import { Camera, Geometry, Point, Rect, Run, Shot, Size, Stress, Style, View } from "./types" */
import { GAP, frame } from "./framing.js";
import { Inset } from "./inset.js";
import { Minimap } from "./minimap.js";
import { around, samples } from "./shapes.js";

const MAX_WISHED = 24;
const FEW = 6; // nodes in an inset that is filled up with the sources of the step's arcs

export class Staging {
  /** Where each card lay last. @type {Record<string, number>} */
  corners = {};

  /**
   * @param {HTMLElement} element @param {Run} run @param {Camera} camera
   * @param {(id: number | null) => void} onNode @param {(point: Point) => void} goTo
   */
  constructor(element, run, camera, onNode, goTo) {
    this.element = element;
    this.run = run;
    this.camera = camera;
    this.inset = new Inset(run, onNode);
    this.minimap = new Minimap(goTo);
    element.append(this.inset.element, this.minimap.element);
  }

  /**
   * @param {Shot} shot @param {Geometry} geometry @param {Stress | null} stress @param {Style} style
   * @param {{ from: View | null, card: HTMLElement | null, covers: HTMLElement[] }} given where the
   *   camera is, a card that may go to any corner, and what lies fixed, the tools first
   * @returns {{ view: View, taken: Rect[] }}
   */
  aim(shot, geometry, stress, style, { from, card, covers }) {
    const { run, camera, minimap, inset } = this;
    const { canvas, stage, reach, unit, leastScale } = camera;
    const at = (/** @type {Iterable<number>} */ ids) => [...ids].map((id) => geometry.place(id));
    const [named, scene] = [at(shot.named), at(run.scene.nodes.keys())];
    const free = !camera.zoomed && !camera.panned;
    // While all that will ever exist fits, the camera starts from there, so it never drifts.
    const homely = free && camera.scaleFor(camera.whole) >= camera.homeScale;
    const view = from && !homely ? from : camera.home(named[0] ?? scene[0]);
    const large = scene.length > style.fadeAbove || Boolean(run.window?.partial);
    const fitting = camera.scaleFor(around(scene, reach));
    const fixed = covers.map((cover) => this.rectOf(cover));
    minimap.element.hidden = !large && fitting >= (camera.zoomed ? view.scale : leastScale);
    if (!minimap.element.hidden) {
      minimap.set({ rest: scene, stressed: at(stress?.nodes ?? []), named }, unit);
      const [right, bottom] = [stage.right - GAP, (fixed[0]?.top ?? stage.bottom) - 3];
      const [left, top] = [right - minimap.size.width, bottom - minimap.size.height];
      minimap.element.style.translate = `${left}px ${top}px`;
      fixed.splice(1, 0, { left, top, right, bottom });
    }
    const cards = card
      ? [{ name: "card", element: card, width: card.offsetWidth, height: card.offsetHeight }]
      : [];
    const lines = [...(card && !large ? run.scene.arcs.keys() : shot.lit)]
      .flatMap((key) => samples(geometry.route(key).points, 90))
      .map(([x, y]) => ({ x, y }));
    const solve = () =>
      frame({
        canvas,
        stage,
        reach,
        fixed,
        view,
        named,
        lines,
        cards: cards.map((each) => ({ ...each, corner: this.corners[each.name] })),
        scales: camera.zoomed
          ? { least: view.scale, home: view.scale }
          : { least: leastScale, home: camera.homeScale },
        wished: at(shot.focus.slice(0, MAX_WISHED)),
        scenery: large || !free ? [] : scene,
      });
    inset.close();
    let found = solve();
    if (found.missing > 0 && canvas.width > 0) {
      const scales = [Math.max(leastScale, 0.9 * unit), leastScale];
      const size = inset.open(this.closeUp(shot), rooms(stage, cards[0], fixed), scales);
      cards.push({ name: "inset", element: inset.element, ...size });
      found = solve();
    }
    cards.forEach(({ name, element }, i) => {
      const { left, top } = found.cards[i];
      element.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
      this.corners[name] = found.corners[i];
    });
    return { view: found.view, taken: [...fixed, ...found.cards] };
  }

  /** @param {HTMLElement} cover @returns {Rect} */
  rectOf(cover) {
    const { x, y } = this.element.getBoundingClientRect();
    const { left, top, right, bottom } = cover.getBoundingClientRect();
    return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
  }

  /** @param {Shot} shot */
  closeUp({ named, lit }) {
    const sources = [...lit].flatMap((key) => {
      const edge = this.run.edge.get(key);
      return edge && named.includes(edge.to) ? [edge.from] : [];
    });
    return [...new Set([...named, ...sources])].slice(0, Math.max(named.length, FEW));
  }
}

/**
 * The room for the inset, the most modest first: under the card, or beside it.
 * @param {Rect} stage @param {Size | undefined} card @param {Rect[]} fixed @returns {Size[]}
 */
function rooms({ left, top, right, bottom }, card = { width: 0, height: 0 }, fixed) {
  const low = fixed.filter((rect) => rect.bottom > 0.7 * bottom);
  const side = Math.min(right, ...fixed.map((rect) => rect.left));
  const floor = Math.min(bottom, ...low.map((rect) => rect.top));
  const under = { width: side - left - 2 * GAP, height: bottom - top - card.height - 3 * GAP };
  const beside = { width: right - left - card.width - 3 * GAP, height: floor - top - 2 * GAP };
  const modest = (/** @type {Size} */ room) => ({
    width: Math.min(room.width, Math.max(card.width, 0.5 * (right - left))),
    height: Math.min(room.height, 0.62 * (bottom - top)),
  });
  return [modest(under), modest(beside), under, beside];
}
