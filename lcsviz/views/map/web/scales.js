// Ticks, colours and the view of the plane: arithmetic with no document.

/**
 * Whole, round values from `low` to `high`, about `count` of them.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
export function ticks(low, high, count) {
  const rough = Math.max(1, (high - low) / Math.max(1, count));
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const values = [];
  for (let value = Math.ceil(low / step) * step; value <= high; value += step)
    values.push(value + 0);
  return values;
}

/** @param {number} value */
export function brief(value) {
  if (Math.abs(value) >= 1e6) return `${+(value / 1e6).toFixed(2)}M`;
  return Math.abs(value) >= 1e4 ? `${+(value / 1e3).toFixed(1)}k` : value.toLocaleString("en-US");
}

/**
 * How to write an axis's ticks: briefly, unless that would round one of them.
 * @param {number[]} values
 */
export function tickText(values) {
  const exact = values.map(Math.abs).every((n) => n % (n >= 1e6 ? 1e4 : n >= 1e4 ? 100 : 1) === 0);
  return exact ? brief : (/** @type {number} */ value) => value.toLocaleString("en-US");
}

export const LOWEST_PEAK = 10; // or two nodes in a cell would get the darkest colour

/**
 * Where a count lies on the logarithmic colour scale, from 0 to 255.
 * @param {number} count
 * @param {number} peak
 */
export const shade = (count, peak) =>
  Math.round((255 * Math.log(count)) / Math.log(Math.max(peak, LOWEST_PEAK)));

/**
 * 256 colours as red, green and blue, through evenly spaced stops.
 * @param {string[]} stops Each "#rrggbb".
 */
export function ramp(stops) {
  const colours = stops.map((stop) => [1, 3, 5].map((at) => parseInt(stop.slice(at, at + 2), 16)));
  return Uint8ClampedArray.from({ length: 3 * 256 }, (_, i) => {
    const along = (Math.floor(i / 3) / 255) * (stops.length - 1);
    const left = Math.min(Math.floor(along), stops.length - 2);
    return colours[left][i % 3] * (left + 1 - along) + colours[left + 1][i % 3] * (along - left);
  });
}

const SMALLEST_SQUARE = 2.6; // pixels; smaller squares show the alphabet's pattern, not the run
const FEWEST_CELLS = 2; // across the plane at the closest zoom

/**
 * The part of the plane in view, in cells. Two maps of the same strings share one.
 *
 * With a `band`, a view that spans more rows than the band is wide plots q − p across, not q.
 */
export class View {
  /**
   * @param {number} rows
   * @param {number} columns
   */
  constructor(rows, columns) {
    this.rows = rows;
    this.columns = columns;
    this.whole = Math.max(rows, columns);
    this.span = this.whole;
    this.top = 0;
    this.left = 0;
    /** @type {number[] | null} */
    this.band = null;
  }

  /** The band, while it is what the view plots. */
  get slant() {
    return this.band && this.span > this.band[1] - this.band[0] ? this.band : null;
  }

  /**
   * How far across the view a point lies, from 0 to 1.
   * @param {number} p
   * @param {number} q
   */
  across(p, q) {
    const band = this.slant;
    return band ? (q - p - band[0]) / (band[1] - band[0]) : (q - this.left) / this.span;
  }

  /**
   * The q of the point in row p that lies so far across.
   * @param {number} p
   * @param {number} across
   */
  columnAt(p, across) {
    const band = this.slant;
    return band ? p + band[0] + across * (band[1] - band[0]) : this.left + across * this.span;
  }

  /**
   * The coloured strips of a view that plots the band; otherwise null.
   * @param {number} pixels
   * @param {number} bin
   * @returns {import("./data.js").Strips | null}
   */
  strips(pixels, bin) {
    if (!this.slant) return null;
    const [low, high] = this.slant;
    let wide = bin;
    while ((wide * pixels) / (high - low) < SMALLEST_SQUARE) wide *= 2;
    return { tall: this.square(pixels, bin), wide, low, count: Math.ceil((high - low) / wide) + 1 };
  }

  /**
   * @param {number} top
   * @param {number} left
   */
  moveTo(top, left) {
    this.top = Math.max(0, Math.min(top, this.rows - this.span));
    this.left = Math.max(0, Math.min(left, this.columns - this.span));
  }

  /**
   * Zoom about the point (p, q), which stays where it is.
   * @param {number} factor
   * @param {number} p
   * @param {number} q
   */
  zoom(factor, p, q) {
    const span = Math.min(this.whole, Math.max(FEWEST_CELLS, this.span / factor));
    const [kept, across] = [span / this.span, this.across(p, q)];
    this.span = span;
    this.moveTo(p - (p - this.top) * kept, q - across * span);
  }

  /**
   * @param {number} p
   * @param {number} q
   * @param {number} span
   */
  centre(p, q, span) {
    this.span = Math.min(this.whole, span);
    this.moveTo(p - this.span / 2, q - this.span / 2);
  }

  /**
   * Cells along the side of one coloured square: `bin` times a power of two.
   * @param {number} pixels
   * @param {number} bin
   */
  square(pixels, bin) {
    let size = bin;
    while ((size * pixels) / this.span < SMALLEST_SQUARE) size *= 2;
    return size;
  }
}
