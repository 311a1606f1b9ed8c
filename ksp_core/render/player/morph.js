// One picture turning into another, by keys: a region shrinks into its node, and a node travels
// into its edge. It is painted on a sheet over all panels, since the two may be in different ones.

import { between, boxInWindow, courseOf, inWindow, mix, pointsOn } from "./geometry.js";
import { handedOver, lacking, regionsAtRest } from "./glide.js";
import { blend, ringAround } from "./rings.js";
/** @import { Box, Camera } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Context, Painter } from "./paint.js" */
/** @import { Rings } from "./rings.js" */
/** @import { Edge, Item, Node, Region } from "./wire.js" */

/** @typedef {{layout: Layout, boxes: Map<string, Box>, camera: Camera}} Sight A picture on screen. */

export class Morph {
  /** @type {Set<Item>} The items of the new picture that something turns into. */
  heirs = new Set();
  /** @type {Map<string, {from: Box, to: Box}>} By the id of an old node. */
  #ways = new Map();
  /** @type {Node[]} */
  #nodes;
  /** @type {Edge[]} */
  #edges;
  /** @type {{region: Region, rings: (share: number) => Rings}[]} */
  #regions = [];
  #units;

  /**
   * @param {Sight} before @param {Sight} after
   * @param {boolean} whole Whether all of `before` travels, or only what `after` lacks.
   */
  constructor(before, after, whole) {
    const [old, next] = [before.layout.picture, after.layout.picture];
    const going = lacking(old, whole ? undefined : next);
    const coming = lacking(next, whole ? undefined : old);
    const boxOf = (/** @type {Node} */ { id }) => boxInWindow(after.camera, after.layout.boxOf(id, after.boxes));
    this.#units = [before, after].map(({ layout, camera }) => layout.unit * camera.scale);

    for (const node of old.nodes) {
      const from = boxInWindow(before.camera, before.layout.boxOf(node.id, before.boxes));
      const stays = !whole && after.boxes.has(node.id);
      const heir = stays ? node : heirOf(node, coming.nodes);
      const edge = heir ? undefined : heirOf(node, coming.edges);
      if (heir) this.#ways.set(node.id, { from, to: boxOf(heir) });
      if (edge) this.#ways.set(node.id, { from, to: boxInWindow(after.camera, after.layout.labelOf(edge, after.boxes)) });
      if (!stays && (heir || edge)) this.heirs.add(heir ?? edge ?? node);
    }
    this.#nodes = going.nodes.filter(({ id }) => this.#ways.has(id));
    // A node takes its lines along: that is how two conflicts become one edge.
    const travels = new Set(this.#nodes.map(({ id }) => id));
    this.#edges = going.edges.filter(
      ({ from, to }) => this.#ways.has(from) && this.#ways.has(to) && (travels.has(from) || travels.has(to)),
    );
    const slid = new Set(regionsAtRest(next).map((region) => region.slides_from));
    for (const region of going.regions.filter(({ id }) => whole || !slid.has(id))) {
      const heir = heirOf(region, next.nodes);
      if (!heir) continue;
      const from = before.layout.ringsOf(region).map((ring) => ring.map((at) => inWindow(before.camera, at)));
      this.#regions.push({ region, rings: blend(from, ringAround(boxOf(heir))) });
      this.heirs.add(heir);
    }
  }

  /** @param {Context} context In window coordinates. @param {Painter} painter @param {number} share */
  paint(context, painter, share) {
    const unit = mix(this.#units[0], this.#units[1], share);
    const boxOf = (/** @type {string} */ id) => {
      const { from, to } = /** @type {{from: Box, to: Box}} */ (this.#ways.get(id));
      const size = { width: mix(from.width, to.width, share), height: mix(from.height, to.height, share) };
      return { ...between(from, to, share), ...size };
    };
    context.globalAlpha = 1 - handedOver(share);
    for (const { region, rings } of this.#regions) painter.region(context, region, rings(share), unit);
    for (const edge of this.#edges) {
      const course = courseOf(edge, boxOf(edge.from), boxOf(edge.to), painter.sizes.LOOP_RADIUS * unit);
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
