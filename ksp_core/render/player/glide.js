// How one picture gives way to the next on the same canvas: what keeps its id glides.

import { between, distance } from "./geometry.js";
import { blend, boundsOf } from "./rings.js";
/** @import { Box, Point } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Progress } from "./motion.js" */
/** @import { Rings } from "./rings.js" */
/** @import { Item, Picture, Region } from "./wire.js" */

/** @param {Picture} picture */
export function regionsAtRest(picture) {
  return picture.regions.filter((region) => !region.on_pointing && region.rings.length);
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

export class Glide {
  /** @type {Progress} */
  progress = { travel: 0, handover: 0 };
  /** @type {Set<Item>} Held back until a morph hands over to them. */
  awaited = new Set();
  /** @type {Map<string, Point>} By node id. */
  #starts = new Map();
  /** @type {Map<Region, (share: number) => Rings>} */
  #slides = new Map();

  /**
   * @param {Layout} before @param {Map<string, Box>} wereAt
   * @param {Layout} after @param {Map<string, Box>} goTo
   */
  constructor(before, wereAt, after, goTo) {
    for (const [id, box] of goTo) {
      const start = wereAt.get(id);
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
        if (!key || key !== region.key || wereAt.has(id)) continue;
        const { x, y } = after.boxOf(id, goTo);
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
