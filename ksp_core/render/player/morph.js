// One picture turning into another, by keys: a region shrinks into its node, and a node travels
// into its edge. It is painted on a sheet over all panels, since the two may be in different ones.

import { between, boxInWindow, courseOf, inWindow, mix, pointsOn } from "./geometry.js";
import { lacking, regionsAtRest } from "./glide.js";
import { blend, ringAround } from "./rings.js";
/** @import { Box, Camera } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Progress } from "./motion.js" */
/** @import { Context, Painter } from "./paint.js" */
/** @import { Rings } from "./rings.js" */
/** @import { Edge, Item, Node, Region } from "./wire.js" */

/**
 * @typedef {{layout: Layout, boxes: Map<string, Box>, camera: Camera}} Sight A picture on screen.
 */

/** @param {Sight} sight @param {Node} node */
const nodeIn = ({ layout, boxes, camera }, { id }) => boxInWindow(camera, layout.boxOf(id, boxes));
/** @param {Sight} sight @param {Edge} edge */
const labelIn = ({ layout, boxes, camera }, edge) =>
  boxInWindow(camera, layout.labelOf(edge, boxes));

export class Morph {
  /** @type {Map<string, {from: Box, to: Box}>} By node id. */
  #ways = new Map();
  /** @type {Node[]} */
  #nodes = [];
  /** @type {{region: Region, rings: (share: number) => Rings}[]} */
  #regions = [];
  #edges;
  #before;
  #after;

  /**
   * @param {Sight} before @param {Sight} after
   * @param {boolean} whole Whether all of `before` travels, or only what `after` lacks.
   */
  constructor(before, after, whole) {
    this.#before = before;
    this.#after = after;
    const [old, next] = [before.layout.picture, after.layout.picture];
    const going = lacking(old, whole ? undefined : next);
    const coming = lacking(next, whole ? undefined : old);
    // What has stepped back would only draw the eye from the sets that the scene is about.
    for (const node of going.nodes.filter(({ faded }) => !(whole && faded))) {
      const [heir, edge] = [heirOf(node, coming.nodes), heirOf(node, coming.edges)];
      if (heir) this.#send(node, nodeIn(before, node), nodeIn(after, heir));
      else if (edge) this.#send(node, nodeIn(before, node), labelIn(after, edge));
    }
    // A node takes its lines along: that is how two conflicts become one edge.
    const travels = new Set(this.#ways.keys());
    for (const node of whole ? [] : old.nodes.filter(({ id }) => after.boxes.has(id))) {
      this.#ways.set(node.id, { from: nodeIn(before, node), to: nodeIn(after, node) });
    }
    this.#edges = going.edges.filter(
      ({ from, to }) =>
        [from, to].every((end) => this.#ways.has(end)) &&
        [from, to].some((end) => travels.has(end)),
    );
    // The reverse, when a set that was an edge is packed: its node sets out from the edge's label.
    for (const node of coming.nodes.filter(({ id }) => !this.#ways.has(id))) {
      const edge = heirOf(node, going.edges);
      if (edge) this.#send(node, labelIn(before, edge), nodeIn(after, node));
    }
    const slid = new Set(whole ? [] : regionsAtRest(next).map((region) => region.slides_from));
    for (const region of going.regions)
      if (!slid.has(region.id) && !region.faded) this.#shrink(region);
  }

  get isEmpty() {
    return !this.#nodes.length && !this.#regions.length;
  }

  /** @param {Node} node @param {Box} from @param {Box} to */
  #send(node, from, to) {
    this.#ways.set(node.id, { from, to });
    this.#nodes.push(node);
  }

  /** @param {Region} region */
  #shrink(region) {
    const { layout, camera } = this.#before;
    const heir = heirOf(region, this.#after.layout.picture.nodes);
    if (!heir) return;
    const from = layout.ringsOf(region).map((ring) => ring.map((point) => inWindow(camera, point)));
    this.#regions.push({ region, rings: blend(from, ringAround(nodeIn(this.#after, heir))) });
  }

  /**
   * @param {Context} context In window coordinates.
   * @param {Painter} painter @param {Progress} progress
   */
  paint(context, painter, { travel: share, handover }) {
    const [first, last] = [this.#before, this.#after].map(
      ({ layout, camera }) => layout.unit * camera.scale,
    );
    const unit = mix(first, last, share);
    const boxOf = (/** @type {string} */ id) => {
      const { from, to } = /** @type {{from: Box, to: Box}} */ (this.#ways.get(id));
      const size = {
        width: mix(from.width, to.width, share),
        height: mix(from.height, to.height, share),
      };
      return { ...between(from, to, share), ...size };
    };
    context.globalAlpha = 1 - handover;
    for (const { region, rings } of this.#regions)
      painter.region(context, region, rings(share), unit);
    for (const edge of this.#edges) {
      const course = courseOf(
        edge,
        boxOf(edge.from),
        boxOf(edge.to),
        painter.sizes.LOOP_RADIUS * unit,
      );
      painter.line(context, edge, pointsOn(course), unit);
    }
    for (const node of this.#nodes) painter.node(context, node, boxOf(node.id), unit);
  }
}

/**
 * Of several with its key, such as the edges of one set, the one that stands out.
 * @template {Item} T @param {Item} item @param {T[]} candidates
 */
function heirOf({ key }, candidates) {
  const heirs = key ? candidates.filter((candidate) => candidate.key === key) : [];
  return heirs.find(({ faded }) => !faded) ?? heirs.at(0);
}
