// Drawing a picture once, with a record of what was drawn: for pointing, and `KspPlayer.drawn()`.

import {
  boundsOf,
  boxInWindow,
  centerOf,
  contains,
  distance,
  distanceTo,
  encloses,
  inWindow,
} from "./geometry.js";
/** @import { Box, Curve, Point, Rings } from "./geometry.js" */
/** @import { Layout, TextBlock } from "./layout.js" */
/** @import { Glide } from "./motion.js" */
/** @import { Network } from "./network.js" */
/** @import { Arrow, Context } from "./painter.js" */
/** @import { TabbedPanel } from "./pictures.js" */
/** @import { Edge, Item, Node, Region } from "./wire.js" */

const LINE_REACH = 5;

export class DrawnPicture {
  /** @type {{item: Node, box: Box, shining: boolean}[]} */
  nodes = [];
  /** @type {{item: Edge, box: Box, curve: Curve, shining: boolean}[]} `box` is the label's. */
  edges = [];
  /** @type {{item: Region, box: Box, rings: Rings, shining: boolean}[]} */
  regions = [];
  /** @type {TextBlock[]} */
  texts = [];
  /** @type {Map<Edge, Arrow>} */
  #arrows = new Map();
  #painter;
  #attention;
  #move;
  #boxes;
  #glide;
  #nodesById;

  /**
   * @param {KspPlayer} player @param {Layout} layout @param {Map<string, Box>} boxes
   * @param {Glide | undefined} glide
   */
  constructor({ painter, attention, move }, layout, boxes, glide) {
    this.layout = layout;
    this.#painter = painter;
    this.#attention = attention;
    this.#move = move;
    this.#boxes = boxes;
    this.#glide = glide;
    this.#nodesById = new Map(layout.picture.nodes.map((node) => [node.id, node]));
  }

  /** @param {Context} context @param {Network} network Draws the edges next. */
  behind(context, network) {
    const { layout } = this;
    const [painter, attention] = [this.#painter, this.#attention];
    context.save();
    for (const frame of layout.frames) painter.frame(context, frame, layout.unit);
    const { regions } = layout.picture;
    const lit = regions.filter((region) => attention.isLit(region));
    const unlit = regions.filter((region) => !region.on_pointing && !lit.includes(region));
    for (const item of [...unlit, ...lit]) {
      const rings = this.#glide?.ringsOf(item) ?? layout.ringsOf(item);
      const shining = lit.includes(item);
      painter.region(context, item, rings, layout.unit, shining);
      this.regions.push({ item, box: boundsOf(rings), rings, shining });
    }
    for (const item of layout.picture.edges) {
      const curve = layout.curveOf(item, this.#boxes);
      const ends = [item.from, item.to].map((id) => this.#nodesById.get(id));
      const shining = attention.isLit(item) || ends.some((end) => attention.isSubject(end));
      if (shining) painter.edgeHalo(context, curve, layout.unit);
      if (item.arrow && ends[1]) {
        const end = layout.boxOf(item.to, this.#boxes);
        this.#arrows.set(item, painter.arrowOf(item, curve, ends[1], end, layout.unit));
      }
      network.routeEdge(item, curve, this.#arrows.get(item)?.reach ?? 1);
      network.styleEdge(item, painter, layout.unit, this.#opacityOf(item));
      const box = item.label
        ? layout.labelOf(item, this.#boxes)
        : { ...curve(0.5), width: 0, height: 0 };
      this.edges.push({ item, box, curve, shining });
    }
    context.restore();
  }

  /** @param {Context} context @param {string} id */
  halo(context, id) {
    const item = this.#nodesById.get(id);
    if (!item || !(item.lit || this.#attention.isLit(item))) return;
    context.globalAlpha = this.#opacityOf(item);
    this.#painter.nodeHalo(context, item, this.layout.boxOf(id, this.#boxes), this.layout.unit);
  }

  /** @param {Context} context @param {string} id */
  node(context, id) {
    const item = this.#nodesById.get(id);
    if (!item) return;
    const [box, shining] = [this.layout.boxOf(id, this.#boxes), this.#attention.isLit(item)];
    context.globalAlpha = this.#opacityOf(item);
    this.#painter.node(context, item, box, this.layout.unit, item.lit || shining);
    this.nodes.push({ item, box, shining });
  }

  /** @param {Context} context */
  inFront(context) {
    const { layout } = this;
    context.save();
    for (const [item, arrow] of this.#arrows) {
      context.globalAlpha = this.#opacityOf(item);
      this.#painter.arrowhead(context, item, arrow, layout.unit);
    }
    for (const { item, box } of this.edges) {
      if (!item.label) continue;
      context.globalAlpha = this.#opacityOf(item);
      this.#painter.edgeLabel(context, item, box, layout.unit, this.#attention.isLit(item));
    }
    context.restore();
    for (const text of layout.texts) {
      this.#painter.text(context, text, layout.unit);
      this.texts.push(text);
    }
  }

  /**
   * @param {Point} point
   * @param {number} reach How far beside a label still counts: a finger is less exact than a mouse.
   * @returns {Item | undefined}
   */
  itemAt(point, reach) {
    const speaks = (/** @type {{item: Item}} */ { item }) => item.key || item.tip || item.lights;
    const labels = [...this.edges.filter(({ item }) => item.label), ...this.nodes].filter(speaks);
    const near = labels.filter(({ box }) => contains(box, point, reach));
    near.sort((one, other) => distance(other.box, point) - distance(one.box, point));
    const isChoice = this.#move.judge?.choices.has(near.at(-1)?.item.key ?? "");
    const piece = isChoice ? undefined : this.#pieceAt(point);
    if (piece) return piece;
    const found =
      near.at(-1) ??
      this.edges.findLast((edge) => speaks(edge) && distanceTo(edge.curve, point) < LINE_REACH) ??
      this.regions.findLast(
        (one) => speaks(one) && !one.item.on_pointing && encloses(one.rings, point),
      );
    return found?.item;
  }

  /**
   * During a move, the outline that a click here means, though it may not be drawn yet: a picked
   * one, else one that clashes with none of those, and of these the most nearly centered.
   * @param {Point} point
   */
  #pieceAt(point) {
    const { judge, verdict } = this.#move;
    if (!judge || !verdict) return undefined;
    const rated = this.layout.picture.regions.flatMap((region) => {
      const { key = "" } = region;
      const rings = judge.choices.has(key) ? this.layout.ringsOf(region) : [];
      if (!encloses(rings, point)) return [];
      const clashes = judge.clashes([...verdict.picked, key]).length;
      const rank = verdict.picked.includes(key) ? -1 : clashes;
      return { region, rank, away: distance(centerOf(rings), point) };
    });
    return rated.sort((one, other) => one.rank - other.rank || one.away - other.away).at(0)?.region;
  }

  /** @param {Item} item */
  #opacityOf(item) {
    return this.#glide?.opacityOf(item) ?? 1;
  }
}

/** In window pixels, for tests. `x` and `y` are centers. @param {Set<KspPlayer>} players */
export function drawnByFirst(players) {
  const top = (/** @type {KspPlayer} */ { root }) => root.getBoundingClientRect().top;
  const shown = [...players].filter(({ root }) => root.clientWidth);
  if (!shown.length) return null;
  const [{ index, board, pictures }] = shown.sort((one, other) => top(one) - top(other));
  return {
    beat: index,
    beats: board.scenes.length,
    moving: pictures.motion.isRunning,
    pictures: pictures.inSight.flatMap(drawnIn),
  };
}

/** @param {TabbedPanel} panel */
function drawnIn({ slot, canvas: { drawn, onScreen, element } }) {
  if (!drawn || !onScreen || !element.clientWidth) return [];
  const { camera } = onScreen;
  /** @template {Item} T @param {{item: T, box: Box, shining: boolean}} painted */
  const reported = ({ item, box, shining }) => ({ ...item, ...boxInWindow(camera, box), shining });
  return {
    slot,
    title: drawn.layout.picture.title,
    note: drawn.layout.picture.note,
    box: element.getBoundingClientRect().toJSON(),
    scale: camera.scale,
    label_px: drawn.layout.labelPx * camera.scale,
    sidestep_px: drawn.layout.sidestep,
    nodes: drawn.nodes.filter(({ item }) => item.label).map(reported),
    dots: drawn.nodes.filter(({ item }) => !item.label).map(reported),
    edges: drawn.edges.map(reported),
    regions: drawn.regions.map((region) => ({
      ...reported(region),
      rings: region.rings.map((ring) => ring.map((point) => inWindow(camera, point))),
    })),
    texts: drawn.texts.map(({ lines, box }) => ({
      label: lines.join(" "),
      ...boxInWindow(camera, box),
    })),
  };
}
