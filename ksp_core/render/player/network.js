// The one place that knows vis-network. It draws the edges, calls back for each node, and lets the
// mouse zoom, pan and drag. Adding to its DataSets is slow, so its numbered nodes and edges are
// lent to one picture after another.

import { between, controlPoint } from "./geometry.js";
import { fading } from "./painter.js";
import { SIZES, STYLE } from "./style.js";
/** @import { DrawnEdge, DrawnPicture } from "./drawn.js" */
/** @import { Box, Camera, Point, Size } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Context, Painter } from "./painter.js" */
/** @import { Edge } from "./wire.js" */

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
  /** @type {DrawnPicture | undefined} The latest. */
  drawn;
  #nodes = new vis.DataSet();
  #edges = new vis.DataSet();
  #network;
  #container;
  /** @type {Map<string, vis.Node>} By the picture's ids. */
  #lentNodes = new Map();
  /** @type {Map<Edge, vis.Edge>} */
  #lentEdges = new Map();
  /** @type {Layout | undefined} */
  #layout;
  /** @type {Size | undefined} */
  #size;

  /**
   * @param {HTMLElement} container @param {(context: Context, now: Layout) => DrawnPicture} draw
   * @param {() => void} dropped
   */
  constructor(container, draw, dropped) {
    this.#container = container;
    this.#network = new vis.Network(container, { nodes: this.#nodes, edges: this.#edges }, OPTIONS);
    // It would repaint after each single change, and before the view is ready for that.
    this.#network.body.emitter.emit("_blockRedraw");
    container.firstElementChild?.removeAttribute("tabindex");
    this.#network.on("beforeDrawing", (context) => {
      const { now } = this;
      const drawn = (this.drawn = now && draw(context, now));
      drawn?.behind((edge) => this.#prepare(edge, drawn.painter));
    });
    this.#network.on("afterDrawing", () => this.drawn?.inFront());
    this.#network.on("dragEnd", dropped);
  }

  /** Nothing is painted until `redraw`. @param {Layout} layout */
  hold(layout) {
    const { body } = this.#network;
    const { picture } = (this.#layout = layout);
    body.emitter.emit("_blockRedraw");
    this.#resize(layout.canvas);
    // It makes two passes over the nodes, so that no halo need cover a neighbor.
    const ctxRenderer = (/** @type {{id: number}} */ { id }) => ({
      drawNode: () => this.drawn?.halo(id),
      drawExternalLabel: () => this.drawn?.node(id),
    });
    topUp(this.#nodes, picture.nodes.length, { shape: "custom", ctxRenderer, x: 0, y: 0 });
    topUp(this.#edges, picture.edges.length, { from: 0, to: 0 });
    this.#lentNodes = new Map(picture.nodes.map(({ id }, index) => [id, body.nodes[index]]));
    const weight = (/** @type {Edge} */ edge) => (edge.faded ? 0 : STYLE.edge[edge.role].width);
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

  /** The layout at this moment: nodes may be gliding, or held by the mouse. */
  get now() {
    const boxes = new Map(this.#layout?.boxes);
    for (const [id, box] of boxes) {
      const { x, y } = this.#node(id);
      boxes.set(id, { ...box, x, y });
    }
    return this.#layout?.withBoxes(boxes);
  }

  /** Gives an edge its route and its looks. @param {DrawnEdge} edge @param {Painter} painter */
  #prepare({ item, curve, arrow, opacity }, painter) {
    const { edgeType, options } = /** @type {vis.Edge} */ (this.#lentEdges.get(item));
    const [start, reach] = [curve(0), arrow?.reach ?? 1];
    // Its own curves only come near a given bend. With no control point, a line is straight.
    const via = item.bend ? between(start, controlPoint(start, curve(1), item.bend), reach) : {};
    Object.assign(edgeType, { fromPoint: start, toPoint: curve(reach), getViaNode: () => via });
    const { width, dash, color } = STYLE.edge[item.role];
    const size = SIZES.LOOP_RADIUS * painter.unit;
    Object.assign(options, {
      width: painter.lineWidth(width),
      dashes: dash.length ? dash.map((length) => length * painter.unit) : false,
      color: { color: painter.shade(color), opacity: opacity * fading(item.faded), inherit: false },
      selfReference: { angle: item.angle, size, renderBehindTheNode: true },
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
