// Aims the camera at a step, and lays the card, the minimap and the close-up where they hide least.
// It shows the whole diagram if that can be read, else the whole best path, else the named nodes.
/** @import { Camera } from "./camera.js" */
/** @import { Geometry, Point, Rect, Run, Shot, Size, Spacing, Style, View } from "./types" */
import { GAP, frame } from "./framing.js";
import { Inset } from "./inset.js";
import { ghosts, nodeLook } from "./looks.js";
import { Minimap } from "./minimap.js";
import { USUAL, samples } from "./shapes.js";
import { arcsAlong } from "./shot.js";
import { fitWhole } from "./whole.js";

const MAX_WISHED = 24;
const MAX_WHOLE = 90; // more nodes than this are legible at once on no screen
const FEW = 6; // nodes in a close-up that is filled up with the sources of the step's arcs
const CAPTION_LETTER = 7.7; // the mean width of a caption's digits and commas

/**
 * @typedef {object} Given
 * @property {View | null} from where the camera is
 * @property {HTMLElement | null} card one that may go to any corner
 * @property {HTMLElement[]} covers what lies fixed over the diagram, the tools first
 * @property {boolean} all whether all is to show, however small
 *
 * @typedef {object} Aim
 * @property {View} view
 * @property {Rect[]} taken what covers the stage
 * @property {Rect} reach how far a node's drawing extends from its centre
 * @property {boolean} captioned whether there is room for captions
 * @property {boolean} whole whether every node shows
 */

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

  /** It may change the geometry's spacing.
   * @param {Shot} shot @param {Geometry} geometry @param {Style} style @param {Given} given @returns {Aim} */
  aim(shot, geometry, style, given) {
    const { run, camera, minimap, inset } = this;
    const everything = [...run.scene.nodes.keys(), ...ghosts(run, shot)];
    const fixed = given.covers.map((cover) => this.rectOf(cover));
    const size = { width: Math.round(132 * camera.unit), height: Math.round(78 * camera.unit) };
    const [right, bottom] = [camera.stage.right - GAP, (fixed[0]?.top ?? camera.stage.bottom) - 3];
    const map = { left: right - size.width, top: bottom - size.height, right, bottom };
    const withMap = fixed.toSpliced(1, 0, map);
    const job = { shot, geometry, style, ...given };
    inset.close();

    let found = null;
    const free = !camera.zoomed && !camera.panned;
    if (given.all) found = this.fit(job, everything, [], fixed, 0);
    else if (free && everything.length <= MAX_WHOLE) {
      const { overview, least } = camera.scales;
      const legible = everything.some((id) => id > 99) ? least : overview;
      found = this.fit(job, everything, [...run.scene.arcs.keys()], fixed, legible);
    }
    const whole = Boolean(found);
    if (!found && !camera.zoomed && shot.wholePath)
      found = this.fit(job, [...shot.path, ...shot.named], arcsAlong(shot.path), withMap, 0);
    found ??= this.follow(job, withMap);

    const at = (/** @type {Iterable<number>} */ ids) => [...ids].map((id) => geometry.place(id));
    const stressed = at(shot.stress?.nodes ?? []);
    minimap.set({ rest: at(run.scene.nodes.keys()), stressed, named: at(shot.named) }, map);
    return { ...found, whole };
  }

  /** The room that nodes need at a spacing. Captions give way where they would meet.
   * @param {Geometry} geometry @param {Style} style @param {number} widest caption @param {Spacing} spacing */
  room({ roomy }, { reach, radius }, widest, spacing) {
    const { widening, layerGap } = this.run;
    const captioned = roomy && spacing.y === 1 && (spacing.x === 1 || widest + 10 < layerGap * spacing.x);
    const bare = radius + 7;
    const left = Math.max(roomy ? reach.left : bare, bare + widening, captioned ? widest / 2 : 0);
    const right = Math.max(left, roomy ? reach.right + 2 * widening : 0);
    const [top, bottom] = [roomy ? reach.above : bare, captioned && widest ? reach.below : bare];
    return { spacing, captioned, reach: { left, top, right, bottom } };
  }

  /** @param {Shot} shot @param {Style} style @param {number[]} ids */
  widestCaption(shot, style, ids) {
    const lengths = ids.map((id) => nodeLook(this.run, shot, id, style).caption?.length ?? 0);
    return CAPTION_LETTER * Math.max(0, ...lengths);
  }

  /**
   * Show all of some nodes and arcs, if that can be done at the least scale.
   * @param {Given & { shot: Shot, geometry: Geometry, style: Style }} job @param {number[]} ids
   * @param {string[]} keys @param {Rect[]} fixed @param {number} least
   */
  fit({ shot, geometry, style, from, card }, ids, keys, fixed, least) {
    const { canvas, stage, scales } = this.camera;
    const { spacing, extent } = geometry;
    const widest = geometry.roomy ? this.widestCaption(shot, style, ids.slice(0, MAX_WHOLE)) : 0;
    const found = fitWhole({
      ...{ canvas, stage, fixed, extent },
      card: card ? { ...sizeOf(card), corner: this.corners.card } : undefined,
      now: from && { view: from, spacing },
      scales: { least, home: scales.home },
      options: geometry.spacings
        .filter(({ x }) => x === 1 || !shot.arcTags.size) // a tag needs all of its arc's room
        .map((each) => this.room(geometry, style, widest, each)),
      captions: widest > 0,
      nodes: ids.map((id) => geometry.place(id, USUAL)),
      lines: keys
        .flatMap((key) => samples(geometry.route(key).points, 60))
        .map(([x, y]) => ({ x: x / spacing.x, y: y / spacing.y })),
    });
    if (!found) return null;
    geometry.spacing = found.option.spacing;
    if (card && found.card) this.put("card", card, found.card, found.corner);
    return { ...found.option, view: found.view, taken: found.card ? [...fixed, found.card] : fixed };
  }

  /** Bring in the named nodes with the least move, and a close-up if they lie too far apart.
   * @param {Given & { shot: Shot, geometry: Geometry, style: Style }} job @param {Rect[]} fixed */
  follow({ shot, geometry, style, from, card }, fixed) {
    const { run, camera, inset } = this;
    const { canvas, stage, unit, scales } = camera;
    const free = !camera.zoomed && !camera.panned;
    if (free && shot.stress) geometry.spacing = USUAL;
    const room = this.room(geometry, style, this.widestCaption(shot, style, shot.named), geometry.spacing);
    const at = (/** @type {Iterable<number>} */ ids) => [...ids].map((id) => geometry.place(id));
    const named = at(shot.named);
    const view = from ?? camera.centred(named[0] ?? at(run.scene.nodes.keys())[0]);
    /** @type {(Size & { name: string, element: HTMLElement })[]} */
    const cards = card ? [{ name: "card", element: card, ...sizeOf(card) }] : [];
    const lines = [...(card && !shot.stress ? run.scene.arcs.keys() : shot.lit)]
      .flatMap((key) => samples(geometry.route(key).points, 90))
      .map(([x, y]) => ({ x, y }));
    const solve = () =>
      frame({
        ...{ canvas, stage, fixed, view, named, lines },
        reach: room.reach,
        cards: cards.map((each) => ({ ...each, corner: this.corners[each.name] })),
        scales: camera.zoomed ? { least: view.scale, home: view.scale } : scales,
        wished: at(shot.focus.slice(0, MAX_WISHED)),
        scenery: shot.stress || !free ? [] : at(run.scene.nodes.keys()),
      });
    let found = solve();
    if (found.missing > 0 && canvas.width > 0) {
      const sizes = [Math.max(scales.least, 0.9 * unit), scales.least];
      const size = inset.open(this.closeUp(shot), rooms(stage, cards[0], fixed), sizes, style);
      cards.push({ name: "inset", element: inset.element, ...size });
      found = solve();
    }
    cards.forEach(({ name, element }, i) => this.put(name, element, found.cards[i], found.corners[i]));
    return { ...room, view: found.view, taken: [...fixed, ...found.cards] };
  }

  /** @param {string} name @param {HTMLElement} element @param {Rect} rect @param {number} corner */
  put(name, element, { left, top }, corner) {
    element.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
    this.corners[name] = corner;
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
 * The room for the close-up, the most modest first: under the card, or beside it.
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

/** @param {HTMLElement} element @returns {Size} */
function sizeOf({ offsetWidth: width, offsetHeight: height }) {
  return { width, height };
}
