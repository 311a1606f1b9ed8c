// What moves from one scene to the next, on one clock: a glide within a canvas, a morph across them.

import { contextOf, element } from "./dom.js";
import {
  between,
  boundsOf,
  boxInWindow,
  clamp,
  curveOf,
  distance,
  inWindow,
  mix,
  pointsOn,
  ringAround,
} from "./geometry.js";
import { Painter } from "./painter.js";
import { SIZES } from "./style.js";
import { regionsAtRest } from "./wire.js";
/** @import { Canvas } from "./canvas.js" */
/** @import { Box, Camera, Point, Rings } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Context } from "./painter.js" */
/** @import { Edge, Item, Node, Picture, Region } from "./wire.js" */

/**
 * Both go from 0 to 1: first things travel, then what they turn into appears while they fade.
 * @typedef {{travel: number, handover: number}} Progress
 */

const GLIDE_MS = 450;
const MORPH_MS = 1000;
const HANDOVER_MS = 300;
export const ARRIVED = { travel: 1, handover: 1 };

/** @typedef {{layout: Layout, camera: Camera}} OnScreen */

const MORPH_POINTS = 72;
/** Every so many points are enough to tell how far a ring would twist. */
const TWIST_STRIDE = 6;

/** @param {OnScreen} picture @param {Node} node */
const nodeIn = ({ layout, camera }, { id }) => boxInWindow(camera, layout.boxOf(id));
/** @param {OnScreen} picture @param {Edge} edge */
const labelIn = ({ layout, camera }, edge) => boxInWindow(camera, layout.labelOf(edge));

export class Motion {
  /** Over all panels, while a morph runs. */
  overlay = element("canvas", { class: "overlay", hidden: "", "aria-hidden": "true" });
  /** @type {Canvas[]} */
  #canvases = [];
  #frame = 0;

  get isRunning() {
    return this.#frame !== 0;
  }

  /**
   * Paints the first frame at once.
   * @param {Canvas[]} canvases @param {Morph[]} morphs @param {boolean} dark @param {number} speed
   */
  start(canvases, morphs, dark, speed) {
    // What a quick step interrupts must not stay halfway.
    for (const canvas of this.#canvases) if (!canvases.includes(canvas)) canvas.advance(ARRIVED);
    cancelAnimationFrame(this.#frame);
    for (const canvas of canvases) if (!canvas.isMoving) canvas.advance(ARRIVED);
    this.#canvases = canvases.filter((canvas) => canvas.isMoving);
    const [travelMs, handoverMs] = morphs.length ? [MORPH_MS, HANDOVER_MS] : [GLIDE_MS, 1];
    this.overlay.hidden = !morphs.length;
    const paint = morphs.length ? this.#paintingOf(morphs, dark) : undefined;
    const began = performance.now();
    const advance = (/** @type {number} */ time) => {
      const share = Math.min(1, time / travelMs);
      const handover =
        this.#canvases.length || morphs.length ? clamp((time - travelMs) / handoverMs, 0, 1) : 1;
      const progress = { travel: share * share * (3 - 2 * share), handover };
      for (const canvas of this.#canvases) canvas.advance(progress);
      if (handover === 1) return this.stop();
      paint?.(progress);
      this.#frame = requestAnimationFrame(() => advance((performance.now() - began) * speed));
    };
    advance(0);
  }

  /** Paints a frame on the overlay, in window coordinates. @param {Morph[]} morphs @param {boolean} dark */
  #paintingOf(morphs, dark) {
    const { left, top, width, height } = this.overlay.getBoundingClientRect();
    this.overlay.width = width * devicePixelRatio;
    this.overlay.height = height * devicePixelRatio;
    const context = contextOf(this.overlay);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(-left, -top);
    return (/** @type {Progress} */ progress) => {
      context.clearRect(left, top, width, height);
      for (const morph of morphs) morph.paint(context, dark, progress);
    };
  }

  stop() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#canvases = [];
    this.overlay.hidden = true;
  }
}

/**
 * The items of a picture whose ids another lacks.
 * @param {Picture} picture @param {Picture | undefined} other
 */
export function lacking(picture, other) {
  /** @template {Item} T @param {T[]} items @param {T[]} others */
  const missing = (items, others = []) => {
    const ids = new Set(others.map(({ id }) => id));
    return items.filter(({ id }) => !ids.has(id));
  };
  return {
    nodes: missing(picture.nodes, other?.nodes),
    edges: missing(picture.edges, other?.edges),
    regions: missing(regionsAtRest(picture), other && regionsAtRest(other)),
  };
}

/** How one picture gives way to the next on the same canvas: what keeps its id glides. */
export class Glide {
  /** @type {Progress} */
  progress = { travel: 0, handover: 0 };
  /** @type {Set<Item>} Held back until a morph hands over to them. */
  awaited = new Set();
  /** @type {Map<string, Point>} By node id. */
  #starts = new Map();
  /** @type {Map<Region, (share: number) => Rings>} */
  #slides = new Map();

  /** @param {Layout} before @param {Layout} after */
  constructor(before, after) {
    for (const [id, box] of after.boxes) {
      const start = before.boxes.get(id);
      if (start && distance(start, box) > 1.5) this.#starts.set(id, start);
    }
    const old = new Map(regionsAtRest(before.picture).map((region) => [region.id, region]));
    // A step back undoes a slide.
    const slid = new Map([...old.values()].map((region) => [region.slides_from, region]));
    for (const region of regionsAtRest(after.picture)) {
      const source = old.get(region.id) ?? old.get(region.slides_from ?? "") ?? slid.get(region.id);
      if (!source) continue;
      const [from, to] = [before.ringsOf(source), after.ringsOf(region)];
      if (isSameOutline(from, to)) continue;
      this.#slides.set(region, blend(from, to));
      // Its name rides along.
      const [start, end] = [boundsOf(from), boundsOf(to)];
      for (const { id, key } of after.picture.nodes) {
        if (!key || key !== region.key || before.boxes.has(id)) continue;
        const { x, y } = after.boxOf(id);
        this.#starts.set(id, { x: x + start.x - end.x, y: y + start.y - end.y });
      }
    }
  }

  get isStill() {
    return !this.#starts.size && !this.#slides.size && !this.awaited.size;
  }

  /** @param {string} id @param {Box} end @returns {Box} */
  boxOf(id, end) {
    return { ...end, ...between(this.#starts.get(id) ?? end, end, this.progress.travel) };
  }

  /** @param {Region} region */
  ringsOf(region) {
    return this.#slides.get(region)?.(this.progress.travel);
  }

  /** @param {Item} item */
  opacityOf(item) {
    return this.awaited.has(item) ? this.progress.handover : 1;
  }
}

/** @param {Rings} one @param {Rings} other */
function isSameOutline(one, other) {
  const isSame = (/** @type {Point[]} */ ring, /** @type {Point[]} */ twin) =>
    ring.length === twin.length && ring.every((at, index) => distance(at, twin[index]) < 1);
  return one.length === other.length && one.every((ring, index) => isSame(ring, other[index]));
}

/**
 * One picture turning into another, by keys: a region shrinks into its node, and a node travels
 * into its edge. It is painted over all panels, since the two may be in different ones.
 */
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
   * @param {OnScreen} before @param {OnScreen} after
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
      const [successor, edge] = [successorOf(node, coming.nodes), successorOf(node, coming.edges)];
      if (successor) this.#send(node, nodeIn(before, node), nodeIn(after, successor));
      else if (edge) this.#send(node, nodeIn(before, node), labelIn(after, edge));
    }
    // A node takes its lines along: that is how two conflicts become one edge.
    const travels = new Set(this.#ways.keys());
    for (const node of whole ? [] : old.nodes.filter(({ id }) => after.layout.boxes.has(id))) {
      this.#ways.set(node.id, { from: nodeIn(before, node), to: nodeIn(after, node) });
    }
    this.#edges = going.edges.filter(
      ({ from, to }) =>
        [from, to].every((end) => this.#ways.has(end)) &&
        [from, to].some((end) => travels.has(end)),
    );
    // The reverse, when a set that was an edge is packed: its node sets out from the edge's label.
    for (const node of coming.nodes.filter(({ id }) => !this.#ways.has(id))) {
      const edge = successorOf(node, going.edges);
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
    const successor = successorOf(region, this.#after.layout.picture.nodes);
    if (!successor) return;
    const from = layout.ringsOf(region).map((ring) => ring.map((point) => inWindow(camera, point)));
    this.#regions.push({ region, rings: blend(from, ringAround(nodeIn(this.#after, successor))) });
  }

  /**
   * @param {Context} context In window coordinates.
   * @param {boolean} dark @param {Progress} progress
   */
  paint(context, dark, { travel: share, handover }) {
    const [first, last] = [this.#before, this.#after].map(
      ({ layout, camera }) => layout.unit * camera.scale,
    );
    const painter = new Painter(context, dark, mix(first, last, share));
    const boxOf = (/** @type {string} */ id) => {
      const { from, to } = /** @type {{from: Box, to: Box}} */ (this.#ways.get(id));
      const size = {
        width: mix(from.width, to.width, share),
        height: mix(from.height, to.height, share),
      };
      return { ...between(from, to, share), ...size };
    };
    context.globalAlpha = 1 - handover;
    for (const { region, rings } of this.#regions) painter.region(region, rings(share));
    const loopRadius = SIZES.LOOP_RADIUS * painter.unit;
    for (const edge of this.#edges)
      painter.line(edge, pointsOn(curveOf(edge, boxOf(edge.from), boxOf(edge.to), loopRadius)));
    for (const node of this.#nodes) painter.node(node, boxOf(node.id));
  }
}

/**
 * Of several with its key, such as the edges of one set, the one that stands out.
 * @template {Item} T @param {Item} item @param {T[]} candidates
 */
function successorOf({ key }, candidates) {
  const successors = key ? candidates.filter((candidate) => candidate.key === key) : [];
  return successors.find(({ faded }) => !faded) ?? successors.at(0);
}

/**
 * The outlines on the way from one region to another. A ring with no partner shrinks to a point.
 * @param {Rings} from @param {Rings} to @returns {(share: number) => Rings}
 */
function blend(from, to) {
  const pairs = Array.from({ length: Math.max(from.length, to.length) }, (_, index) => {
    const start = evenly(from[index] ?? [boundsOf(from)]);
    return [start, turnedToward(start, evenly(to[index] ?? [boundsOf(to)]))];
  });
  return (share) =>
    pairs.map(([start, end]) => start.map((point, index) => between(point, end[index], share)));
}

/**
 * A fixed number of evenly spaced points, clockwise.
 * @param {Point[]} ring
 */
function evenly(ring) {
  const sides = ring.map((from, index) => ({ from, to: ring[(index + 1) % ring.length] }));
  const length = sides.reduce((sum, { from, to }) => sum + distance(from, to), 0);
  const area = sides.reduce((sum, { from, to }) => sum + from.x * to.y - to.x * from.y, 0);
  let [side, passed] = [0, 0];
  const points = Array.from({ length: MORPH_POINTS }, (_, index) => {
    const wanted = (length * index) / MORPH_POINTS;
    while (passed + distance(sides[side].from, sides[side].to) < wanted) {
      passed += distance(sides[side].from, sides[side].to);
      side++;
    }
    const { from, to } = sides[side];
    return between(from, to, (wanted - passed) / (distance(from, to) || 1));
  });
  return area < 0 ? points.reverse() : points;
}

/**
 * The ring, starting where its points travel least, so that it does not twist on the way.
 * @param {Point[]} start @param {Point[]} ring
 */
function turnedToward(start, ring) {
  const costs = ring.map((_, turn) => {
    let cost = 0;
    for (let index = 0; index < ring.length; index += TWIST_STRIDE) {
      const { x, y } = ring[(index + turn) % ring.length];
      cost += (x - start[index].x) ** 2 + (y - start[index].y) ** 2;
    }
    return cost;
  });
  const best = costs.indexOf(Math.min(...costs));
  return [...ring.slice(best), ...ring.slice(0, best)];
}
