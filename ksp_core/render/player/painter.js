// Painting on a canvas what painter.py paints on paper, in the colors of scenes/roles.py and the
// sizes of scenes/metrics.py. `unit` scales everything but positions.

import { contextOf, element } from "./dom.js";
import {
  clamp,
  distance,
  distanceOutside,
  firstShare,
  pointsOn,
  ringAround,
  toCenter,
} from "./geometry.js";
/** @import { Box, Curve, Point, Rings, Size } from "./geometry.js" */
/** @import { TextBlock } from "./layout.js" */
/** @import { Color, ColorName, Edge, Item, Node, Style } from "./wire.js" */

/**
 * @typedef {CanvasRenderingContext2D} Context
 * @typedef {{tip: Point, angle: number, reach: number}} Arrow Its line stops at the share `reach` of
 *   its curve, to leave the tip sharp.
 */

const FONT_FAMILY = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
/** Text is measured large, since at a small size each letter's width may be rounded. */
const RULER_UNIT = 20;

export class Painter {
  /** @type {Map<string, number>} */
  #widths = new Map();
  /** The canvas knows the same string again without reading it. */
  #latestFont = { key: 0, font: "" };
  #ruler = contextOf(element("canvas"));

  /** @param {Style} style @param {boolean} dark */
  constructor(style, dark) {
    this.style = style;
    this.sizes = style.sizes;
    this.dark = dark;
  }

  /** @param {Color} pair */
  shade(pair) {
    return pair[this.dark ? 1 : 0];
  }

  /** @param {ColorName} name */
  color(name) {
    return this.shade(this.style.colors[name]);
  }

  /** @param {number} unit */
  font(unit, strong = true) {
    const key = strong ? unit : -unit;
    if (this.#latestFont.key !== key) {
      const px = (this.sizes.LABEL_SIZE * unit).toFixed(1);
      this.#latestFont = { key, font: `${strong ? 600 : 400} ${px}px ${FONT_FAMILY}` };
    }
    return this.#latestFont.font;
  }

  /** @param {string} text */
  textWidth(text, strong = true) {
    let width = this.#widths.get(`${strong} ${text}`);
    if (width === undefined) {
      this.#ruler.font = this.font(RULER_UNIT, strong);
      width = this.#ruler.measureText(text).width / RULER_UNIT;
      this.#widths.set(`${strong} ${text}`, width);
    }
    return width;
  }

  /** @param {Item} node */
  isDot(node) {
    return this.style.node[node.role].shape === "dot";
  }

  /** @param {Node} node @param {number} unit @returns {Size} */
  nodeSize(node, unit) {
    const { DOT_SIZE, NODE_HEIGHT, NODE_PADDING } = this.sizes;
    const across = DOT_SIZE * unit * (node.scale ?? 1);
    if (this.isDot(node)) return { width: across, height: across };
    // The layout allowed for `node.width`. A font wider than it expected eats into the padding.
    const text = this.textWidth(node.label);
    const width = Math.max(
      NODE_HEIGHT,
      clamp(node.width, text + NODE_PADDING / 2, text + NODE_PADDING),
    );
    return { width: width * unit, height: NODE_HEIGHT * unit };
  }

  /** @param {Edge} edge @param {number} unit @returns {Size} */
  labelSize(edge, unit) {
    const width = this.textWidth(edge.label) + this.sizes.EDGE_LABEL_PADDING;
    return { width: width * unit, height: this.sizes.EDGE_LABEL_HEIGHT * unit };
  }

  /** @param {Context} context @param {Node} node @param {Box} box @param {number} unit */
  nodeHalo(context, node, box, unit) {
    const { HALO_WIDTH, HALO_RIM } = this.sizes;
    this.#outline(context, node, box, unit);
    stroke(context, this.color("ink"), 2 * HALO_WIDTH, [], unit);
    stroke(context, this.color("halo"), 2 * (HALO_WIDTH - HALO_RIM), [], unit);
  }

  /** @param {Context} context @param {Node} node @param {Box} box @param {number} unit */
  node(context, node, box, unit, lit = false) {
    const role = this.style.node[node.role];
    const { tints, tintText, fadedOpacity } = this.style;
    const [faded, opacity] = [node.faded && !lit, context.globalAlpha];
    this.#outline(context, node, box, unit);
    if (faded) {
      // Lines must not show through a faded node.
      context.fillStyle = this.color("paper");
      context.fill();
      context.globalAlpha = opacity * fadedOpacity;
    }
    const tint = node.tint === undefined ? undefined : tints[node.tint % tints.length];
    context.fillStyle = tint ?? this.shade(role.fill);
    context.fill();
    stroke(context, this.shade(role.border), role.border_width, role.dash, unit);
    // Restoring the whole context would make it look the font up again for each node.
    context.globalAlpha = opacity;
    let ink = tint ? tintText : this.shade(role.text);
    // White letters would vanish on a faded fill.
    if (faded) ink = this.color(ink === this.color("ink") ? "muted" : "ink");
    if (node.label && !this.isDot(node)) this.#write(context, node.label, box, unit, true, ink);
  }

  /** @param {Context} context @param {Item} node @param {Box} box @param {number} unit */
  #outline(context, node, box, unit) {
    const corners = this.#corners(node, box.width / 2, box.height / 2, unit);
    if (!corners.length) return roundedBox(context, box, this.#cornerRadius(node, box, unit));
    context.beginPath();
    for (const [x, y] of corners) context.lineTo(box.x + x, box.y + y);
    context.closePath();
  }

  /**
   * From the center, which is `across` and `down` from the sides. A rounded shape has none.
   * @param {Item} node @param {number} across @param {number} down @param {number} unit
   */
  #corners(node, across, down, unit) {
    const { shape, corners } = this.style.node[node.role];
    if (shape !== "hexagon" && shape !== "octagon")
      return corners.map(([x, y]) => [x * across, y * down]);
    const cut = this.sizes.CORNER_CUT * unit;
    const side = shape === "hexagon" ? 0 : down - cut;
    const half = [
      [across - cut, -down],
      [across, -side],
      [across, side],
      [across - cut, down],
    ];
    return [...half, ...half.map(([x, y]) => [-x, -y])];
  }

  /**
   * To an arrow, any shape but a box is as good as round.
   * @param {Item} node @param {Box} box @param {number} unit
   */
  #cornerRadius(node, box, unit) {
    const isBox = this.style.node[node.role].shape === "box";
    return isBox ? this.sizes.BOX_RADIUS * unit : box.height / 2;
  }

  /** @param {Context} context @param {Item} region @param {Rings} rings @param {number} unit */
  region(context, region, rings, unit, lit = false) {
    const role = this.style.node[region.role];
    context.save();
    context.beginPath();
    for (const ring of rings) {
      trace(context, ring);
      context.closePath();
    }
    if (lit) this.#lineHalo(context, unit);
    else if (region.faded) context.globalAlpha *= this.style.fadedOpacity;
    const opacity = context.globalAlpha;
    context.globalAlpha = opacity * this.style.regionOpacity;
    context.fillStyle = this.shade(role.fill);
    context.fill("evenodd");
    context.globalAlpha = opacity;
    stroke(context, this.shade(role.border), role.border_width, role.dash, unit);
    context.restore();
  }

  /** @param {Context} context @param {Box} box @param {number} unit */
  frame(context, box, unit) {
    roundedBox(context, box, this.sizes.FRAME_RADIUS * unit);
    stroke(context, this.color("rule"), this.sizes.FRAME_WIDTH, [], unit);
  }

  /** Along the current path, while it is pointed at. @param {Context} context @param {number} unit */
  #lineHalo(context, unit) {
    stroke(context, this.color("halo"), 1.5 * this.sizes.HALO_WIDTH, [], unit);
  }

  /** @param {Context} context @param {Curve} curve @param {number} unit */
  edgeHalo(context, curve, unit) {
    context.beginPath();
    trace(context, pointsOn(curve));
    this.#lineHalo(context, unit);
  }

  /**
   * An edge outside any network: in the legend, or on its way to another picture.
   * @param {Context} context @param {Item} edge @param {Point[]} points @param {number} unit
   */
  line(context, edge, points, unit) {
    const role = this.style.edge[edge.role];
    context.save();
    if (edge.faded) context.globalAlpha *= this.style.fadedOpacity;
    context.beginPath();
    trace(context, points);
    stroke(context, this.shade(role.color), role.width, role.dash, unit);
    context.restore();
  }

  /**
   * @param {Edge} edge @param {Curve} curve @param {Item} target @param {Box} box The target's.
   * @param {number} unit @returns {Arrow}
   */
  arrowOf(edge, curve, target, box, unit) {
    const { ARROW_GAP, ARROW_LENGTH } = this.sizes;
    const [start, radius] = [
      edge.from === edge.to ? 0.5 : 0,
      this.#cornerRadius(target, box, unit),
    ];
    const arrival = firstShare(
      curve,
      start,
      1,
      (at) => distanceOutside(box, radius, at) < ARROW_GAP * unit,
    );
    const tip = curve(arrival);
    const reach = firstShare(
      curve,
      start,
      arrival,
      (at) => distance(at, tip) < ARROW_LENGTH * unit,
    );
    const { x, y } = curve(reach);
    return { tip, angle: Math.atan2(tip.y - y, tip.x - x), reach };
  }

  /** @param {Context} context @param {Item} edge @param {Arrow} arrow @param {number} unit */
  arrowhead(context, edge, { tip, angle }, unit) {
    const { ARROW_LENGTH, ARROW_WIDTH } = this.sizes;
    const role = this.style.edge[edge.role];
    const length = (ARROW_LENGTH + role.width) * unit;
    const wing = (length * ARROW_WIDTH) / ARROW_LENGTH / 2;
    context.save();
    if (edge.faded) context.globalAlpha *= this.style.fadedOpacity;
    context.translate(tip.x, tip.y);
    context.rotate(angle);
    context.beginPath();
    trace(context, [
      { x: 0, y: 0 },
      { x: -length, y: wing },
      { x: -length, y: -wing },
    ]);
    context.fillStyle = this.shade(role.color);
    context.fill();
    context.restore();
  }

  /** @param {Context} context @param {Edge} edge @param {Box} box @param {number} unit */
  edgeLabel(context, edge, box, unit, lit = false) {
    roundedBox(context, box, box.height / 2);
    context.fillStyle = this.color(lit ? "halo" : "paper");
    context.fill();
    const ink = lit ? this.style.tintText : this.color(edge.faded ? "muted" : "ink");
    this.#write(context, edge.label, box, unit, !edge.faded, ink);
  }

  /**
   * @param {Context} context @param {TextBlock} block @param {number} unit
   */
  text(context, { lines, box, align, strong }, unit) {
    const x = box.x - toCenter(align, box.width);
    const ink = this.color(strong ? "ink" : "muted");
    lines.forEach((line, index) => {
      const y = box.y + box.height * ((index + 0.5) / lines.length - 0.5);
      this.#write(context, line, { x, y }, unit, strong, ink, align);
    });
  }

  /**
   * @param {Context} context @param {string} text @param {Point} point @param {number} unit
   * @param {boolean} strong @param {string} color @param {CanvasTextAlign} align
   */
  #write(context, text, { x, y }, unit, strong, color, align = "center") {
    context.font = this.font(unit, strong);
    context.fillStyle = color;
    context.textAlign = align;
    context.fillText(text, x, y + this.sizes.BASELINE_DROP * unit);
  }

  /**
   * A small sample of a role, for the legend.
   * @param {"node" | "edge" | "region"} kind @param {string} role
   * @param {{tint?: number, arrow?: boolean}} looks
   */
  swatch(kind, role, { tint, arrow }) {
    const canvas = element("canvas", { width: 66, height: 42 });
    const context = contextOf(canvas);
    const sample = { id: "", role, label: "", x: 33, y: 21, width: 44, tint };
    const box = { ...sample, height: 34 };
    const ends = [0, arrow ? 48 : canvas.width].map((x) => ({ x, y: sample.y }));
    const tip = { x: canvas.width, y: sample.y };
    if (arrow) this.arrowhead(context, sample, { tip, angle: 0, reach: 1 }, 2.3);
    if (kind === "edge") this.line(context, sample, ends, 2.3);
    else if (kind === "region") this.region(context, sample, ringAround(box), 1.5);
    else if (this.isDot(sample)) this.node(context, sample, { ...box, width: 24, height: 24 }, 2);
    else this.node(context, sample, box, 1.5);
    // A canvas would be one more layer for the browser to put together at each frame.
    return element("img", { src: canvas.toDataURL(), alt: "" });
  }
}

/**
 * A line of one pixel is painted several times faster than one that is slightly wider.
 * @param {number} width @param {number} unit
 */
export function lineWidth(width, unit) {
  return width * unit < 1.5 ? Math.min(1, width * unit) : width * unit;
}

/** @param {Context} context @param {Box} box @param {number} radius */
function roundedBox(context, { x, y, width, height }, radius) {
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, radius);
}

/** @param {Context} context @param {Point[]} points */
function trace(context, [first, ...others]) {
  context.moveTo(first.x, first.y);
  for (const { x, y } of others) context.lineTo(x, y);
}

/**
 * @param {Context} context @param {string} color @param {number} width @param {number[]} dash
 * @param {number} unit
 */
function stroke(context, color, width, dash, unit) {
  if (!width) return;
  context.strokeStyle = color;
  context.lineJoin = "round";
  context.lineWidth = lineWidth(width, unit);
  context.setLineDash(dash.map((length) => length * unit));
  context.stroke();
}
