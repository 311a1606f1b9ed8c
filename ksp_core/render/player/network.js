// The one place that knows vis-network. It draws the edges, calls back for each node, and lets the
// mouse zoom, pan and drag. Updating a DataSet is slow, so it holds only what is joined to what.

/** @import { Box, Camera, Point, Size } from "./geometry.js" */
/** @import { Context, Painter } from "./paint.js" */
/** @import { Edge, Picture } from "./wire.js" */

/**
 * @typedef {object} Callbacks
 * @property {(context: Context) => void} behind
 * @property {(context: Context, id: string) => void} node
 * @property {(context: Context) => void} inFront
 * @property {() => void} dropped
 */

const OPTIONS = {
  autoResize: false,
  physics: false,
  layout: { improvedLayout: false },
  edges: { chosen: false, smooth: false },
  nodes: { chosen: false },
  interaction: { selectable: false, selectConnectedEdges: false, zoomSpeed: 0.5 },
};
const AT_REST = { position: { x: 0, y: 0 }, scale: 1 };

/** vis-network keeps its nodes in a plain object, where an id like "__proto__" is taken. */
const nodeId = (/** @type {string} */ id) => `#${id}`;
/** An edge that comes back with other ends or another curve is a new one. */
const edgeId = (/** @type {Edge} */ { id, from, to, bend }) => `${bend}\0${id}\0${from}\0${to}`;

export class Network {
  #nodes = new vis.DataSet();
  #edges = new vis.DataSet();
  #network;
  #callbacks;
  #container;
  /** @type {Map<Edge, string>} */
  #edgeIds = new Map();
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
    const nodes = new Set(picture.nodes.map(({ id }) => nodeId(id)));
    const weight = (/** @type {Edge} */ edge) => (edge.faded ? 0 : painter.style.edge[edge.role].width);
    const inOrder = picture.edges.toSorted((one, other) => weight(one) - weight(other));
    this.#edgeIds = new Map(inOrder.map((edge) => [edge, edgeId(edge)]));
    const edges = new Set(this.#edgeIds.values());
    this.#edges.remove(Object.keys(body.edges).filter((id) => !edges.has(id)));
    this.#nodes.remove(Object.keys(body.nodes).filter((id) => !nodes.has(id)));
    const ctxRenderer = (/** @type {{ctx: Context, id: string}} */ { ctx, id }) => ({
      drawNode: () => this.#callbacks.node(ctx, id.slice(1)),
    });
    const added = [...nodes].filter((id) => !body.nodes[id]);
    this.#nodes.add(added.map((id) => ({ id, shape: "custom", ctxRenderer, x: 0, y: 0 })));
    const joined = [...this.#edgeIds].filter(([, id]) => !body.edges[id]);
    this.#edges.add(joined.map(([edge, id]) => ({ id, ...curveOf(edge) })));
    // These lists give the order of painting.
    body.nodeIndices = [...nodes];
    body.edgeIndices = [...edges];
  }

  /** @param {Size} size */
  #resize(size) {
    if (size.width === this.#size?.width && size.height === this.#size.height) return;
    const camera = { position: this.#network.getViewPosition(), scale: this.#network.getScale() };
    this.#network.setSize(`${size.width}px`, `${size.height}px`);
    this.#network.moveTo(this.#size ? camera : AT_REST);
    this.#size = size;
  }

  /** @param {string} id @param {Box} box */
  put(id, { x, y, width, height }) {
    const node = this.#network.body.nodes[nodeId(id)];
    Object.assign(node, { x, y });
    // It would learn a custom shape's size only after drawing it once.
    Object.assign(node.shape, { width, height, customSizeWidth: width, customSizeHeight: height });
  }

  /** @param {string} id @returns {Point} */
  positionOf(id) {
    const { x, y } = this.#network.body.nodes[nodeId(id)];
    return { x, y };
  }

  /** @param {Edge} edge @param {Painter} painter @param {number} unit @param {number} opacity */
  dress(edge, painter, unit, opacity) {
    const role = painter.style.edge[edge.role];
    const fading = edge.faded ? painter.style.fadedOpacity : 1;
    const size = painter.sizes.LOOP_RADIUS * unit;
    Object.assign(this.#network.body.edges[this.#edgeIds.get(edge) ?? ""].options, {
      width: role.width * unit,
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

/** @param {Edge} edge */
function curveOf({ from, to, bend }) {
  const curved = { enabled: true, type: bend > 0 ? "curvedCW" : "curvedCCW", roundness: Math.abs(bend) };
  return { from: nodeId(from), to: nodeId(to), ...(bend && from !== to ? { smooth: curved } : {}) };
}
