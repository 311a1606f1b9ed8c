// The one place that knows vis-network. It draws the edges, calls back for each node, and lets the
// mouse zoom, pan and drag. Adding to its DataSets is slow, so its numbered nodes and edges are
// lent to one picture after another.

import { between, controlPoint } from "./geometry.js";
import { lineWidth } from "./painter.js";
/** @import { Box, Camera, Curve, Point, Size } from "./geometry.js" */
/** @import { Context, Painter } from "./painter.js" */
/** @import { Edge, Node, Picture } from "./wire.js" */

/**
 * @typedef {object} Callbacks
 * @property {(context: Context) => void} behind
 * @property {(context: Context, id: string) => void} halo Of each node, before any node.
 * @property {(context: Context, id: string) => void} node
 * @property {(context: Context) => void} inFront
 * @property {() => void} dropped
 */

const OPTIONS = {
  autoResize: false,
  physics: false,
  layout: { improvedLayout: false },
  edges: { chosen: false, smooth: { type: "curvedCW" } },
  nodes: { chosen: false, borderWidth: 0 },
  interaction: { selectable: false, selectConnectedEdges: false, zoomSpeed: 0.5 },
};
const PAINTED_ELSEWHERE = { drawArrows() {}, drawLabel() {} };
const SQUARE_DASHES = {
  /**
   * Its own have round ends, which close the gaps, also in all that is painted after them.
   * @this {vis.Line} @param {Context} context @param {{dashes: number[]}} looks @param {Point} via
   */
  _drawDashedLine(context, looks, via) {
    context.setLineDash(looks.dashes);
    this._drawLine(context, looks, via);
    context.setLineDash([]);
  },
};
const AT_REST = { position: { x: 0, y: 0 }, scale: 1 };

export class Network {
  #nodes = new vis.DataSet();
  #edges = new vis.DataSet();
  #network;
  #callbacks;
  #container;
  /** @type {Map<string, vis.Node>} By the picture's ids. */
  #lentNodes = new Map();
  /** @type {Map<Edge, vis.Edge>} */
  #lentEdges = new Map();
  /** @type {Picture | undefined} */
  #picture;
  /** @type {Size | undefined} */
  #size;

  /** @param {HTMLElement} container @param {Callbacks} callbacks */
  constructor(container, callbacks) {
    this.#container = container;
    this.#callbacks = callbacks;
    this.#network = new vis.Network(container, { nodes: this.#nodes, edges: this.#edges }, OPTIONS);
    // It would repaint after each single change, and before the view is ready for that.
    this.#network.body.emitter.emit("_blockRedraw");
    container.firstElementChild?.removeAttribute("tabindex");
    this.#network.on("beforeDrawing", callbacks.behind);
    this.#network.on("afterDrawing", callbacks.inFront);
    this.#network.on("dragEnd", callbacks.dropped);
  }

  /**
   * Nothing is painted until `redraw`.
   * @param {Picture} picture @param {Size} size @param {Painter} painter
   */
  hold(picture, size, painter) {
    const { body } = this.#network;
    body.emitter.emit("_blockRedraw");
    this.#resize(size);
    this.#picture = picture;
    // It makes two passes over the nodes, so that no halo need cover a neighbor.
    const ctxRenderer = (/** @type {{ctx: Context, id: number}} */ { ctx, id }) => ({
      drawNode: () => this.#callbacks.halo(ctx, this.#picture?.nodes[id].id ?? ""),
      drawExternalLabel: () => this.#callbacks.node(ctx, this.#picture?.nodes[id].id ?? ""),
    });
    topUp(this.#nodes, picture.nodes.length, { shape: "custom", ctxRenderer, x: 0, y: 0 });
    topUp(this.#edges, picture.edges.length, { from: 0, to: 0 });
    this.#lentNodes = new Map(picture.nodes.map(({ id }, index) => [id, body.nodes[index]]));
    const weight = (/** @type {Edge} */ edge) =>
      edge.faded ? 0 : painter.style.edge[edge.role].width;
    const inOrder = picture.edges.toSorted((one, other) => weight(one) - weight(other));
    this.#lentEdges = new Map(inOrder.map((edge, index) => [edge, body.edges[index]]));
    for (const [{ from, to }, lent] of this.#lentEdges) {
      const ends = { from: this.#node(from), to: this.#node(to) };
      Object.assign(lent, ends, PAINTED_ELSEWHERE);
      Object.assign(lent.edgeType, ends, SQUARE_DASHES);
    }
    // It paints only these, in this order.
    body.nodeIndices = [...picture.nodes.keys()];
    body.edgeIndices = [...inOrder.keys()];
  }

  /** @param {Size} size */
  #resize(size) {
    if (size.width === this.#size?.width && size.height === this.#size.height) return;
    const camera = { position: this.#network.getViewPosition(), scale: this.#network.getScale() };
    this.#network.setSize(`${size.width}px`, `${size.height}px`);
    this.#network.moveTo(this.#size ? camera : AT_REST);
    this.#size = size;
  }

  /** @param {string} id */
  #node(id) {
    return /** @type {vis.Node} */ (this.#lentNodes.get(id));
  }

  /** @param {string} id @param {Box} box */
  put(id, { x, y, width, height }) {
    const node = this.#node(id);
    Object.assign(node, { x, y });
    // It would learn a custom shape's size only after drawing it once.
    Object.assign(node.shape, { width, height, customSizeWidth: width, customSizeHeight: height });
  }

  /** @param {string} id @returns {Point} */
  positionOf(id) {
    const { x, y } = this.#node(id);
    return { x, y };
  }

  /** @param {Edge} edge @param {Curve} curve @param {number} reach The share of it to draw. */
  routeEdge(edge, curve, reach) {
    const start = curve(0);
    // Its own curves only come near a given bend. With no control point, a line is straight.
    const via = edge.bend ? between(start, controlPoint(start, curve(1), edge.bend), reach) : {};
    const route = { fromPoint: start, toPoint: curve(reach), getViaNode: () => via };
    Object.assign(this.#lentEdges.get(edge)?.edgeType ?? {}, route);
  }

  /** @param {Edge} edge @param {Painter} painter @param {number} unit @param {number} opacity */
  styleEdge(edge, painter, unit, opacity) {
    const role = painter.style.edge[edge.role];
    const fading = edge.faded ? painter.style.fadedOpacity : 1;
    const size = painter.sizes.LOOP_RADIUS * unit;
    Object.assign(this.#lentEdges.get(edge)?.options ?? {}, {
      width: lineWidth(role.width, unit),
      dashes: role.dash.length ? role.dash.map((length) => length * unit) : false,
      color: { color: painter.shade(role.color), opacity: opacity * fading, inherit: false },
      selfReference: { angle: edge.angle, size, renderBehindTheNode: true },
    });
  }

  /** @returns {Camera} */
  get camera() {
    const { left, top } = this.#container.getBoundingClientRect();
    const { x, y } = this.#network.canvasToDOM(AT_REST.position);
    return { x: left + x, y: top + y, scale: this.#network.getScale() };
  }

  resetCamera() {
    this.#size = undefined;
  }

  redraw() {
    this.#network.body.emitter.emit("_allowRedraw");
    this.#network.redraw();
  }

  destroy() {
    this.#network.destroy();
  }
}

/** @param {vis.DataSet} items @param {number} count @param {object} fields */
function topUp(items, count, fields) {
  const missing = Array.from({ length: count - items.length }, (_, at) => ({
    id: items.length + at,
    ...fields,
  }));
  if (missing.length) items.add(missing);
}
