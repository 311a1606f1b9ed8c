// Painting on a canvas what painter.py paints on paper.

import { contextOf, element } from "./dom.js";
import {
  distance,
  distanceOutside,
  firstShare,
  pointsOn,
  ringAround,
  toCenter,
} from "./geometry.js";
import { fontOf, isDot, SIZES, STYLE } from "./style.js";
/** @import { Box, Curve, Point, Rings } from "./geometry.js" */
/** @import { TextBlock } from "./layout.js" */
/** @import { Color, ColorName } from "./style.js" */
/** @import { Edge, Item, Node } from "./wire.js" */

/**
 * @typedef {CanvasRenderingContext2D} Context
 * @typedef {{tip: Point, angle: number, reach: number}} Arrow Its line stops at the share `reach` of
 *   its curve, to leave the tip sharp.
 */

export class Painter {
  #dark;
  /** The canvas knows the same string again without reading it. */
  #fonts;

  /**
   * @param {Context} context @param {boolean} dark
   * @param {number} unit Scales everything but positions.
   */
  constructor(context, dark, unit) {
    this.context = context;
    this.unit = unit;
    this.#dark = dark;
    this.#fonts = { plain: fontOf(unit, false), strong: fontOf(unit, true) };
  }

  /** @param {Color} pair */
  shade(pair) {
    return pair[this.#dark ? 1 : 0];
  }

  /** @param {ColorName} name */
  #color(name) {
    return this.shade(STYLE.colors[name]);
  }

  /** A line of one pixel is painted several times faster than a slightly wider one. @param {number} width */
  lineWidth(width) {
    const scaled = width * this.unit;
    return scaled < 1.5 ? Math.min(1, scaled) : scaled;
  }

  /** @param {Node} node @param {Box} box */
  nodeHalo(node, box) {
    this.#outline(node, box);
    this.#stroke(this.#color("ink"), 2 * SIZES.HALO_WIDTH);
    this.#stroke(this.#color("halo"), 2 * (SIZES.HALO_WIDTH - SIZES.HALO_RIM));
  }

  /** @param {Node} node @param {Box} box */
  node(node, box, lit = false) {
    const role = STYLE.node[node.role];
    const { tints, tintText } = STYLE;
    const faded = node.faded && !lit;
    const tint = node.tint === undefined ? undefined : tints[node.tint % tints.length];
    this.#outline(node, box);
    // Lines must not show through a faded node.
    if (faded) this.#fill(this.#color("paper"));
    this.#fill(tint ?? this.shade(role.fill), fading(faded));
    this.#stroke(this.shade(role.border), role.border_width, role.dash, fading(faded));
    let ink = tint ? tintText : this.shade(role.text);
    // White letters would vanish on a faded fill.
    if (faded) ink = this.#color(ink === this.#color("ink") ? "muted" : "ink");
    if (node.label && !isDot(node)) this.#write(node.label, box, true, ink);
  }

  /** @param {Item} node @param {Box} box */
  #outline(node, box) {
    const corners = this.#corners(node, box.width / 2, box.height / 2);
    if (!corners.length) return this.#traceBox(box, this.#cornerRadius(node, box));
    this.#trace([corners.map(([x, y]) => ({ x: box.x + x, y: box.y + y }))], true);
  }

  /**
   * From the center, which is `across` and `down` from the sides. A rounded shape has none.
   * @param {Item} node @param {number} across @param {number} down
   */
  #corners(node, across, down) {
    const { shape, corners } = STYLE.node[node.role];
    if (shape !== "hexagon" && shape !== "octagon")
      return corners.map(([x, y]) => [x * across, y * down]);
    const cut = SIZES.CORNER_CUT * this.unit;
    const side = shape === "hexagon" ? 0 : down - cut;
    const half = [
      [across - cut, -down],
      [across, -side],
      [across, side],
      [across - cut, down],
    ];
    return [...half, ...half.map(([x, y]) => [-x, -y])];
  }

  /** To an arrow, any shape but a box is as good as round. @param {Item} node @param {Box} box */
  #cornerRadius(node, box) {
    return STYLE.node[node.role].shape === "box" ? SIZES.BOX_RADIUS * this.unit : box.height / 2;
  }

  /** @param {Item} region @param {Rings} rings */
  region(region, rings, lit = false) {
    const role = STYLE.node[region.role];
    const opacity = fading(region.faded && !lit);
    this.#trace(rings, true);
    if (lit) this.#lineHalo();
    this.#fill(this.shade(role.fill), opacity * STYLE.regionOpacity, "evenodd");
    this.#stroke(this.shade(role.border), role.border_width, role.dash, opacity);
  }

  /** @param {Box} box */
  frame(box) {
    this.#traceBox(box, SIZES.FRAME_RADIUS * this.unit);
    this.#stroke(this.#color("rule"), SIZES.FRAME_WIDTH);
  }

  /** Along the current path, while it is pointed at. */
  #lineHalo() {
    this.#stroke(this.#color("halo"), 1.5 * SIZES.HALO_WIDTH);
  }

  /** @param {Curve} curve */
  edgeHalo(curve) {
    this.#trace([pointsOn(curve)], false);
    this.#lineHalo();
  }

  /**
   * An edge outside any network: in the legend, or on its way to another picture.
   * @param {Item} edge @param {Point[]} points
   */
  line(edge, points) {
    const role = STYLE.edge[edge.role];
    this.#trace([points], false);
    this.#stroke(this.shade(role.color), role.width, role.dash, fading(edge.faded));
  }

  /**
   * @param {Edge} edge @param {Curve} curve @param {Item} target @param {Box} box The target's.
   * @returns {Arrow}
   */
  arrowOf(edge, curve, target, box) {
    const [gap, length] = [SIZES.ARROW_GAP * this.unit, SIZES.ARROW_LENGTH * this.unit];
    const radius = this.#cornerRadius(target, box);
    const start = edge.from === edge.to ? 0.5 : 0;
    const arrival = firstShare(curve, start, 1, (at) => distanceOutside(box, radius, at) < gap);
    const tip = curve(arrival);
    const reach = firstShare(curve, start, arrival, (at) => distance(at, tip) < length);
    const { x, y } = curve(reach);
    return { tip, angle: Math.atan2(tip.y - y, tip.x - x), reach };
  }

  /** @param {Item} edge @param {Arrow} arrow */
  arrowhead(edge, { tip, angle }) {
    const role = STYLE.edge[edge.role];
    const length = (SIZES.ARROW_LENGTH + role.width) * this.unit;
    const wing = (length * SIZES.ARROW_WIDTH) / SIZES.ARROW_LENGTH / 2;
    const wings = [wing, -wing].map((aside) => ({
      x: tip.x - length * Math.cos(angle) - aside * Math.sin(angle),
      y: tip.y - length * Math.sin(angle) + aside * Math.cos(angle),
    }));
    this.#trace([[tip, ...wings]], true);
    this.#fill(this.shade(role.color), fading(edge.faded));
  }

  /** @param {Edge} edge @param {Box} box @param {boolean} lit */
  edgeLabel(edge, box, lit) {
    this.#traceBox(box, box.height / 2);
    this.#fill(this.#color(lit ? "halo" : "paper"));
    const ink = lit ? STYLE.tintText : this.#color(edge.faded ? "muted" : "ink");
    this.#write(edge.label, box, !edge.faded, ink);
  }

  /** @param {TextBlock} block */
  text({ lines, box, align, strong }) {
    const x = box.x - toCenter(align, box.width);
    lines.forEach((line, index) => {
      const y = box.y + box.height * ((index + 0.5) / lines.length - 0.5);
      this.#write(line, { x, y }, strong, this.#color(strong ? "ink" : "muted"), align);
    });
  }

  /**
   * @param {string} text @param {Point} point @param {boolean} strong @param {string} color
   * @param {CanvasTextAlign} align
   */
  #write(text, { x, y }, strong, color, align = "center") {
    const { context } = this;
    context.font = strong ? this.#fonts.strong : this.#fonts.plain;
    context.fillStyle = color;
    context.textAlign = align;
    context.fillText(text, x, y + SIZES.BASELINE_DROP * this.unit);
  }

  /** @param {Box} box @param {number} radius */
  #traceBox({ x, y, width, height }, radius) {
    this.context.beginPath();
    this.context.roundRect(x - width / 2, y - height / 2, width, height, radius);
  }

  /** @param {Point[][]} lines @param {boolean} closed */
  #trace(lines, closed) {
    const { context } = this;
    context.beginPath();
    for (const [first, ...others] of lines) {
      context.moveTo(first.x, first.y);
      for (const { x, y } of others) context.lineTo(x, y);
      if (closed) context.closePath();
    }
  }

  /** @param {string} color @param {CanvasFillRule} [rule] */
  #fill(color, opacity = 1, rule) {
    this.context.fillStyle = color;
    this.#seeThrough(opacity, () => this.context.fill(rule));
  }

  /** @param {string} color @param {number} width @param {number[]} dash */
  #stroke(color, width, dash = [], opacity = 1) {
    if (!width) return;
    const { context } = this;
    context.strokeStyle = color;
    context.lineJoin = "round";
    context.lineWidth = this.lineWidth(width);
    context.setLineDash(dash.map((length) => length * this.unit));
    this.#seeThrough(opacity, () => context.stroke());
  }

  /**
   * Restoring the whole context would make it look the font up again for each node.
   * @param {number} opacity @param {() => void} paint
   */
  #seeThrough(opacity, paint) {
    const before = this.context.globalAlpha;
    this.context.globalAlpha = before * opacity;
    paint();
    this.context.globalAlpha = before;
  }
}

/** @param {boolean | undefined} faded */
export const fading = (faded) => (faded ? STYLE.fadedOpacity : 1);

/**
 * A small sample of a role, for the legend.
 * @param {"node" | "edge" | "region"} kind @param {string} role
 * @param {{tint?: number, arrow?: boolean}} looks @param {boolean} dark
 */
export function swatch(kind, role, { tint, arrow }, dark) {
  const canvas = element("canvas", { width: 66, height: 42 });
  const scaled = (/** @type {number} */ unit) => new Painter(contextOf(canvas), dark, unit);
  const sample = { id: "", role, label: "", x: 33, y: 21, width: 44, tint };
  const box = { ...sample, height: 34 };
  const ends = [0, arrow ? 48 : canvas.width].map((x) => ({ x, y: sample.y }));
  const tip = { x: canvas.width, y: sample.y };
  if (arrow) scaled(2.3).arrowhead(sample, { tip, angle: 0, reach: 1 });
  if (kind === "edge") scaled(2.3).line(sample, ends);
  else if (kind === "region") scaled(1.5).region(sample, ringAround(box));
  else if (isDot(sample)) scaled(2).node(sample, { ...box, width: 24, height: 24 });
  else scaled(1.5).node(sample, box);
  // A canvas would be one more layer for the browser to put together at each frame.
  return element("img", { src: canvas.toDataURL(), alt: "" });
}
