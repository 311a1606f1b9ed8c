// One slot's picture on its canvas. The camera belongs to the user, so zoom and dragged nodes
// survive every step.

import { listenForGestures } from "./attention.js";
import { element } from "./dom.js";
import { DrawnPicture } from "./drawn.js";
import { fit } from "./fit.js";
import { distance } from "./geometry.js";
import { Glide } from "./motion.js";
import { Network } from "./network.js";
/** @import { Room } from "./fit.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { OnScreen, Progress } from "./motion.js" */
/** @import { Item, Picture } from "./wire.js" */

export class Canvas {
  element = element("div", { class: "view", role: "img" });
  /** @type {Layout | undefined} */
  layout;
  /** @type {DrawnPicture | undefined} The latest, which is what the user sees. */
  drawn;
  /** @type {Network | undefined} */
  #network;
  /** @type {Glide | undefined} */
  #glide;
  /** @type {Map<string, Box>} Where each node comes to rest. */
  #boxes = new Map();
  /** @type {Map<string, {home: Point, offset: Point}>} By node id, in the picture's coordinates. */
  #dragged = new Map();
  /** @type {Map<Picture, Layout>} */
  #fitted = new Map();
  /** @type {unknown[]} What else those layouts were made from. */
  #inputs = [];
  #player;

  /** @param {KspPlayer} player */
  constructor(player) {
    this.#player = player;
    listenForGestures(this.element, player, (point, reach) => this.#itemAt(point, reach));
  }

  /**
   * Returns whether anything changed. It is painted by `advance`.
   * @param {Picture} picture @param {Room} room @param {boolean} glides
   * @param {boolean} wasHidden Then nothing has a place to glide from.
   */
  show(picture, room, glides, wasHidden) {
    const { painter, textScale } = this.#player;
    const inputs = [painter, textScale, room.width, room.height, room.grows];
    if (inputs.some((input, index) => input !== this.#inputs[index])) this.#fitted.clear();
    this.#inputs = inputs;
    if (this.layout && this.layout === this.#fitted.get(picture)) return false;
    const [before, wereAt] = wasHidden ? [undefined, new Map()] : [this.layout, this.#boxesNow()];
    const layout = (this.layout =
      this.#fitted.get(picture) ?? fit(picture, room, painter, textScale));
    this.#fitted.set(picture, layout);
    this.#boxes = this.#withDrags(layout);
    this.#glide = glides ? new Glide(before ?? layout, wereAt, layout, this.#boxes) : undefined;
    this.element.style.height = room.grows ? `${layout.canvas.height}px` : "";
    const about = this.#player.isStill
      ? [...new Set(picture.nodes.flatMap((node) => node.tip ?? []))].join(". ")
      : "Tables, in the menu, lists it.";
    this.element.setAttribute("aria-label", `${picture.title}. ${about}`);
    // A network measures its container, so it is made only once that is visible.
    this.#network ??= this.#connect();
    this.#network.hold(layout.picture, layout.canvas, painter);
    return true;
  }

  /** @param {Item[]} items Held back until a morph has reached them. */
  holdBack(items) {
    for (const item of items) this.#glide?.awaited.add(item);
  }

  get isMoving() {
    return this.#glide?.isStill === false;
  }

  /** @param {Progress} progress */
  advance(progress) {
    if (progress.handover === 1) this.#glide = undefined;
    if (this.#glide) this.#glide.progress = progress;
    for (const [id, box] of this.#boxes) this.#network?.put(id, this.#glide?.boxOf(id, box) ?? box);
    this.repaint();
  }

  repaint() {
    this.#network?.redraw();
  }

  /** @returns {OnScreen | undefined} */
  get onScreen() {
    const { layout } = this;
    return layout && this.#network && { layout, boxes: this.#boxes, camera: this.#network.camera };
  }

  /** Undoes zooming and dragging. */
  reset() {
    this.#dragged.clear();
    this.#inputs = [];
    this.#network?.resetCamera();
  }

  destroy() {
    this.#network?.destroy();
  }

  #connect() {
    /** @type {Network} */
    const network = new Network(this.element, {
      behind: (context) => {
        if (!this.layout) return;
        this.drawn = new DrawnPicture(this.#player, this.layout, this.#boxesNow(), this.#glide);
        this.drawn.behind(context, network);
      },
      halo: (context, id) => this.drawn?.halo(context, id),
      node: (context, id) => this.drawn?.node(context, id),
      inFront: (context) => this.drawn?.inFront(context),
      dropped: () => this.#drop(),
    });
    return network;
  }

  /** Nodes may be gliding, or held by the mouse. */
  #boxesNow() {
    return new Map(
      [...this.#boxes].map(([id, box]) => [id, { ...box, ...this.#network?.positionOf(id) }]),
    );
  }

  /**
   * A dragged node stays where it was dropped, until the story itself moves it.
   * @param {Layout} layout
   */
  #withDrags(layout) {
    const boxes = new Map(layout.boxes);
    for (const node of layout.picture.nodes) {
      const drag = this.#dragged.get(node.id);
      if (!drag || distance(drag.home, node)) continue;
      const [box, { x, y }] = [layout.boxOf(node.id), drag.offset];
      boxes.set(node.id, {
        ...box,
        x: box.x + x * layout.stretch.x,
        y: box.y + y * layout.stretch.y,
      });
    }
    return boxes;
  }

  #drop() {
    const { layout } = this;
    if (!layout || this.#glide) return;
    const boxes = this.#boxesNow();
    for (const node of layout.picture.nodes) {
      const [now, planned] = [layout.boxOf(node.id, boxes), layout.boxOf(node.id)];
      if (distance(now, layout.boxOf(node.id, this.#boxes)) < 1) continue;
      const offset = {
        x: (now.x - planned.x) / layout.stretch.x,
        y: (now.y - planned.y) / layout.stretch.y,
      };
      this.#dragged.set(node.id, { home: node, offset });
    }
    this.#boxes = boxes;
  }

  /** @param {Point} point In the window. @param {number} reach */
  #itemAt(point, reach) {
    if (!this.#network) return undefined;
    const { x, y, scale } = this.#network.camera;
    return this.drawn?.itemAt(
      { x: (point.x - x) / scale, y: (point.y - y) / scale },
      reach / scale,
    );
  }
}
