// A picture on a canvas of a given size, with labels of a given size that keep clear of each other.
// The origin is the canvas's center.

import {
  between,
  beyondRim,
  boxAround,
  clamp,
  controlPoint,
  curveOf,
  overlap,
  toCenter,
} from "./geometry.js";
import { isDot, labelSize, nodeSize, SIZES, textWidth } from "./style.js";
/** @import { Box, Point, Rings, Size } from "./geometry.js" */
/** @import { Edge, Picture, Region, Text } from "./wire.js" */

/**
 * @typedef {{lines: string[], box: Box, align: CanvasTextAlign, strong: boolean}} TextBlock
 * @typedef {Point & {share: number}} LabelPlace An edge's label: how far along, and how far off.
 */

const MOST_DISTORTION = 2;
const LINE_IN_SIGHT = 12;
const CURVE_MARGIN = 10;
const LINE_HEIGHT = 1.2;
const SMALLEST_DOT = 0.6;
const MIDDLE = { share: 0.5, x: 0, y: 0 };
const SHARES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];
/** Where a label may step aside to, nearest first. */
const SIDESTEPS = [3, 6, 9, 13, 18, 24, 31, 40, 52, 68, 88, 115, 150].flatMap((reach) =>
  [3, 9, 0, 6, 2, 4, 8, 10, 1, 5, 7, 11].map((hour) => {
    const angle = (hour * Math.PI) / 6;
    return {
      reach,
      x: Math.round(reach * Math.cos(angle)),
      y: Math.round(reach * Math.sin(angle)),
    };
  }),
);

/**
 * How far to stretch the positions, so that the outermost nodes and loops are just in sight.
 * @param {Picture} picture @param {Size} canvas @param {number} unit @returns {Point}
 */
export function stretchFor(picture, canvas, unit) {
  let [x, y] = [canvas.width / picture.width, canvas.height / picture.height];
  /** @param {Point} node @param {Box} box Relative to the node. */
  const keepInSight = (node, box) => {
    const [dx, dy] = [node.x - picture.width / 2, node.y - picture.height / 2];
    const across = (canvas.width - box.width) / 2 - Math.sign(dx) * box.x - 3;
    const down = (canvas.height - box.height) / 2 - Math.sign(dy) * box.y - 3;
    if (across > 0) x = Math.min(x, across / Math.abs(dx));
    if (down > 0) y = Math.min(y, down / Math.abs(dy));
  };
  const loops = picture.edges.filter(({ from, to }) => from === to);
  for (const node of picture.nodes) {
    const box = { x: 0, y: 0, ...nodeSize(node, unit) };
    keepInSight(node, box);
    for (const loop of loops) {
      if (loop.from === node.id) keepInSight(node, loopLabel(loop, box, unit));
    }
  }
  if (picture.rigid) return { x: Math.min(x, y), y: Math.min(x, y) };
  // A picture that is squeezed one way needs all the room there is the other way.
  const most = (/** @type {number} */ other) => MOST_DISTORTION * Math.max(other, 0.8);
  return withCurvesInSight(picture, canvas, { x: Math.min(x, most(y)), y: Math.min(y, most(x)) });
}

/**
 * An edge bulges by a share of its length, so stretching it one way pushes it out the other way.
 * @param {Picture} picture @param {Size} canvas @param {Point} stretch
 */
function withCurvesInSight(picture, canvas, stretch) {
  const placed = new Map(
    picture.nodes.map(({ id, x, y }) => [
      id,
      { x: (x - picture.width / 2) * stretch.x, y: (y - picture.height / 2) * stretch.y },
    ]),
  );
  let share = 1;
  for (const { from, to, bend } of picture.edges) {
    const [start, end] = [placed.get(from), placed.get(to)];
    if (!bend || !start || !end) continue;
    const apex = between(between(start, end, 0.5), controlPoint(start, end, bend), 0.5);
    const [across, down] = [canvas.width / 2 - CURVE_MARGIN, canvas.height / 2 - CURVE_MARGIN];
    share = Math.min(share, across / Math.abs(apex.x), down / Math.abs(apex.y));
  }
  return { x: stretch.x * share, y: stretch.y * share };
}

/**
 * Just beyond the loop, which is too small to write on.
 * @param {Edge} loop @param {Box} node @param {number} unit
 */
function loopLabel(loop, node, unit) {
  const { LOOP_RADIUS, LOOP_LABEL_GAP } = SIZES;
  const size = labelSize(loop, unit);
  const own =
    Math.abs(Math.cos(loop.angle)) * size.width + Math.abs(Math.sin(loop.angle)) * size.height;
  return {
    ...beyondRim(node, loop.angle, (LOOP_RADIUS + LOOP_LABEL_GAP) * unit + own / 2),
    ...size,
  };
}

export class Layout {
  /** @type {Map<string, Box>} By node id. */
  boxes = new Map();
  /** @type {TextBlock[]} */
  texts = [];
  /** Whether every label found a place of its own, in sight. */
  isClear = true;
  /** The furthest that a label stepped aside, in pixels. */
  sidestep = 0;
  /** @type {Map<Edge, LabelPlace>} */
  labelPlaces = new Map();
  /** @type {Box[]} */
  #taken = [];
  /** @type {Map<unknown, Rings>} */
  outlines = new Map();
  #leeway;

  /**
   * @param {Picture} picture @param {Size} canvas @param {Point} stretch @param {number} labelPx
   * @param {number} leeway How many pixels a label may step aside from another.
   */
  constructor(picture, canvas, stretch, labelPx, leeway) {
    this.picture = picture;
    this.canvas = canvas;
    this.stretch = stretch;
    this.labelPx = labelPx;
    this.unit = labelPx / SIZES.LABEL_SIZE;
    this.#leeway = leeway;
    // Dots lie in tight rows, or on each other by design: they shrink, and never step aside.
    const dotUnit = clamp(Math.min(stretch.x, stretch.y), SMALLEST_DOT, this.unit);
    for (const node of picture.nodes) {
      const size = nodeSize(node, isDot(node) ? dotUnit : this.unit);
      const box = { ...this.place(node.x, node.y), ...size };
      this.boxes.set(node.id, node.label ? this.#settle(box) : box);
    }
    for (const text of picture.texts) this.#write(text);
    for (const edge of picture.edges) if (edge.label) this.#placeLabel(edge);
  }

  /** @param {number} x @param {number} y In the picture's own coordinates. */
  place(x, y) {
    const { picture, stretch } = this;
    return { x: (x - picture.width / 2) * stretch.x, y: (y - picture.height / 2) * stretch.y };
  }

  /** @param {Region} region @returns {Rings} */
  ringsOf(region) {
    const rings =
      this.outlines.get(region.rings) ??
      region.rings.map((ring) => ring.map(([x, y]) => this.place(x, y)));
    this.outlines.set(region.rings, rings);
    return rings;
  }

  /** @returns {Box[]} */
  get frames() {
    return this.picture.frames.map(boxAround).map(({ x, y, width, height }) => ({
      ...this.place(x, y),
      width: width * this.stretch.x,
      height: height * this.stretch.y,
    }));
  }

  /** A copy in which nodes are elsewhere: dragged, or on their way. @param {Map<string, Box>} boxes */
  withBoxes(boxes) {
    return /** @type {Layout} */ (Object.assign(Object.create(Layout.prototype), this, { boxes }));
  }

  /** @param {string} id */
  boxOf(id) {
    return /** @type {Box} */ (this.boxes.get(id));
  }

  /** @param {Edge} edge */
  curveOf(edge) {
    return curveOf(edge, this.boxOf(edge.from), this.boxOf(edge.to), SIZES.LOOP_RADIUS * this.unit);
  }

  /** @param {Edge} edge @returns {Box} */
  labelOf(edge, place = this.labelPlaces.get(edge) ?? MIDDLE) {
    const box =
      edge.from === edge.to
        ? loopLabel(edge, this.boxOf(edge.from), this.unit)
        : { ...this.curveOf(edge)(place.share), ...labelSize(edge, this.unit) };
    return { ...box, x: box.x + place.x, y: box.y + place.y };
  }

  /** Whether a piece of every edge shows between its two nodes. */
  get showsLines() {
    const gap = LINE_IN_SIGHT * this.unit;
    const hidden = (/** @type {Edge} */ { from, to }) =>
      from !== to && overlap(this.boxOf(from), this.boxOf(to), gap);
    return !this.picture.edges.some(hidden);
  }

  /** @param {Box} box */
  #isFree(box) {
    return (
      2 * Math.abs(box.x) + box.width <= this.canvas.width &&
      2 * Math.abs(box.y) + box.height <= this.canvas.height &&
      !this.#taken.some((other) => overlap(box, other, 0.5))
    );
  }

  /** @param {Box} wanted @returns {Box} */
  #settle(wanted) {
    let box = wanted;
    if (!this.#isFree(wanted)) {
      const moved = (/** @type {Point} */ { x, y }) => ({
        ...wanted,
        x: wanted.x + x,
        y: wanted.y + y,
      });
      const step = SIDESTEPS.find((one) => one.reach <= this.#leeway && this.#isFree(moved(one)));
      if (step) box = moved(step);
      else this.isClear = false;
      this.sidestep = Math.max(this.sidestep, step?.reach ?? 0);
    }
    this.#taken.push(box);
    return box;
  }

  /** @param {Edge} edge */
  #placeLabel(edge) {
    const at = (/** @type {number} */ share) => this.labelOf(edge, { ...MIDDLE, share });
    const share = (this.#leeway && SHARES.find((one) => this.#isFree(at(one)))) || MIDDLE.share;
    const wanted = at(share);
    const box = this.#settle(wanted);
    this.labelPlaces.set(edge, { share, x: box.x - wanted.x, y: box.y - wanted.y });
  }

  /** @param {Text} text */
  #write([text, x, y, align, strong]) {
    if (!text) return;
    const widthOf = (/** @type {string} */ line) => textWidth(line, strong) * this.unit;
    const room = this.canvas.width - 8;
    const lines = widthOf(text) > room ? wrapped(text, (line) => widthOf(line) <= room) : [text];
    const width = Math.max(...lines.map(widthOf));
    const height = lines.length * this.labelPx * LINE_HEIGHT;
    const anchor = this.place(x, y);
    anchor.x += toCenter(align, width);
    const [across, down] = [(room - width) / 2, (this.canvas.height - height) / 2 - 1];
    const box = {
      x: clamp(anchor.x, -across, across),
      y: clamp(anchor.y, -down, down),
      width,
      height,
    };
    if (lines.length > 1 && !this.#leeway) this.isClear = false;
    this.texts.push({ lines, box: this.#settle(box), align, strong });
  }
}

/** @param {string} text @param {(line: string) => boolean} fits */
function wrapped(text, fits) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && fits(`${lines.at(-1)} ${word}`)) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
