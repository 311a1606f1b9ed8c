// Painting on a canvas what painter.py paints on paper, in the colors of scenes/roles.py and the
// sizes of scenes/metrics.py. `unit` scales everything but positions.

import { contextOf, element } from "./dom.js";
import { arrivalAt, clamp, pointsOn, ringAround } from "./geometry.js";
/** @import { Box, Curve, Point, Rings, Size } from "./geometry.js" */
/** @import { TextBlock } from "./layout.js" */
/** @import { Color, ColorName, Edge, Item, Node, Style } from "./wire.js" */

/** @typedef {CanvasRenderingContext2D} Context */

const FONT_FAMILY = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';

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
      this.#ruler.font = this.font(1, strong);
      width = this.#ruler.measureText(text).width;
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
  node(context, node, box, unit, lit = false) {
    const role = this.style.node[node.role];
    const { tints, tintText, fadedOpacity } = this.style;
    const [faded, opacity] = [node.faded && !lit, context.globalAlpha];
    if (role.corners.length) polygon(context, role.corners, box);
    else outline(context, role.shape, box);
    if (lit) this.halo(context, 2 * this.sizes.HALO_WIDTH * unit);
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
    if (faded) context.globalAlpha = opacity * 0.8;
    const ink = faded ? this.color("ink") : tint ? tintText : this.shade(role.text);
    if (node.label) write(context, node.label, box, this.font(unit), ink);
    // Restoring the whole context would make it look the font up again for each node.
    context.globalAlpha = opacity;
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
    context.lineJoin = "round";
    if (lit) this.halo(context, 1.5 * this.sizes.HALO_WIDTH * unit);
    else if (region.faded) context.globalAlpha *= this.style.fadedOpacity;
    const opacity = context.globalAlpha;
    context.globalAlpha = opacity * this.style.regionOpacity;
    context.fillStyle = this.shade(role.fill);
    context.fill("evenodd");
    context.globalAlpha = opacity;
    stroke(context, this.shade(role.border), role.border_width, role.dash, unit);
    context.restore();
  }

  /** @param {Context} context @param {Box} box */
  frame(context, { x, y, width, height }) {
    context.beginPath();
    context.roundRect(x - width / 2, y - height / 2, width, height, this.sizes.FRAME_RADIUS);
    stroke(context, this.color("rule"), 1, [], 1);
  }

  /** @param {Context} context @param {number} width */
  halo(context, width) {
    context.lineJoin = "round";
    stroke(context, this.color("halo"), width, [], 1);
  }

  /** @param {Context} context @param {Curve} curve @param {number} unit */
  edgeHalo(context, curve, unit) {
    context.beginPath();
    trace(context, pointsOn(curve));
    this.halo(context, 1.5 * this.sizes.HALO_WIDTH * unit);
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
   * @param {Context} context @param {Edge} edge @param {Curve} curve @param {Box} end
   * @param {number} unit
   */
  arrowhead(context, edge, curve, end, unit) {
    const role = this.style.edge[edge.role];
    const share = arrivalAt(curve, end);
    const [tip, behind] = [curve(share), curve(share - 0.03)];
    const length = (this.sizes.ARROW_LENGTH + role.width) * unit;
    context.save();
    if (edge.faded) context.globalAlpha *= this.style.fadedOpacity;
    context.translate(tip.x, tip.y);
    context.rotate(Math.atan2(tip.y - behind.y, tip.x - behind.x));
    context.beginPath();
    trace(context, [
      { x: 0, y: 0 },
      { x: -length, y: length / 3 },
      { x: -length, y: -length / 3 },
    ]);
    context.fillStyle = this.shade(role.color);
    context.fill();
    context.restore();
  }

  /** @param {Context} context @param {Edge} edge @param {Box} box @param {number} unit */
  edgeLabel(context, edge, box, unit, lit = false) {
    outline(context, "pill", box);
    context.fillStyle = this.color(lit ? "halo" : "paper");
    context.fill();
    const ink = lit ? this.style.tintText : this.color(edge.faded ? "muted" : "ink");
    write(context, edge.label, box, this.font(unit, !edge.faded), ink);
  }

  /**
   * @param {Context} context @param {TextBlock} block @param {number} unit
   */
  text(context, { lines, box, align, strong }, unit) {
    const x = box.x + (box.width / 2) * (align === "left" ? -1 : align === "right" ? 1 : 0);
    const ink = this.color(strong ? "ink" : "muted");
    lines.forEach((line, index) => {
      const y = box.y + box.height * ((index + 0.5) / lines.length - 0.5);
      write(context, line, { x, y }, this.font(unit, strong), ink, align);
    });
  }

  /**
   * A small sample of a role, for the legend.
   * @param {"node" | "edge" | "region"} kind @param {string} role
   * @param {number} [tint]
   */
  swatch(kind, role, tint) {
    const canvas = element("canvas", { width: 66, height: 42 });
    const context = contextOf(canvas);
    const sample = { id: "", role, label: "", x: 33, y: 21, width: 44, tint };
    const box = { ...sample, height: 34 };
    const ends = [0, canvas.width].map((x) => ({ x, y: sample.y }));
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

/** @param {Context} context @param {string} shape @param {Box} box */
function outline(context, shape, { x, y, width, height }) {
  const [w, h] = [width / 2, height / 2];
  context.beginPath();
  if (shape !== "hexagon" && shape !== "octagon") {
    context.roundRect(x - w, y - h, width, height, shape === "box" ? h / 6 : h);
    return;
  }
  const cut = h * 0.55;
  const side = shape === "hexagon" ? 0 : h - cut;
  const half = [
    [w - cut, -h],
    [w, -side],
    [w, side],
    [w - cut, h],
  ];
  for (const sign of [1, -1]) {
    for (const [dx, dy] of half) context.lineTo(x + sign * dx, y + sign * dy);
  }
  context.closePath();
}

/** @param {Context} context @param {[number, number][]} corners @param {Box} box */
function polygon(context, corners, { x, y, width, height }) {
  context.beginPath();
  for (const [dx, dy] of corners) context.lineTo(x + (dx * width) / 2, y + (dy * height) / 2);
  context.closePath();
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
  context.lineWidth = lineWidth(width, unit);
  context.setLineDash(dash.map((length) => length * unit));
  context.stroke();
}

/**
 * @param {Context} context @param {string} text @param {Point} point @param {string} font
 * @param {string} color @param {CanvasTextAlign} align
 */
function write(context, text, { x, y }, font, color, align = "center") {
  context.font = font;
  context.fillStyle = color;
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillText(text, x, y + 0.5);
}
