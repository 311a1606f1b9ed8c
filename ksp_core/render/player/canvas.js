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
/** @import { Point } from "./geometry.js" */
/** @import { Layout } from "./layout.js" */
/** @import { OnScreen, Progress } from "./motion.js" */
/** @import { Item, Picture } from "./wire.js" */

export class Canvas {
  element = element("div", { class: "view", role: "img" });
  /** @type {Layout | undefined} With each node where it comes to rest. */
  layout;
  /** @type {Layout | undefined} The same, had nothing been dragged. */
  #planned;
  /** @type {Network | undefined} */
  #network;
  /** @type {Glide | undefined} */
  #glide;
  /** @type {Map<string, {home: Point, offset: Point}>} By node id, in the picture's coordinates. */
  #dragged = new Map();
  /** @type {Map<Picture, Layout>} */
  #fitted = new Map();
  /** What else those layouts were made from. */
  #inputs = "";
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
    const { textScale } = this.#player;
    const inputs = JSON.stringify([textScale, room]);
    if (inputs !== this.#inputs) this.forgetLayouts();
    this.#inputs = inputs;
    const planned = this.#fitted.get(picture) ?? fit(picture, room, textScale);
    if (planned === this.#planned) return false;
    this.#fitted.set(picture, (this.#planned = planned));
    const before = wasHidden ? undefined : this.#network?.now;
    const layout = (this.layout = this.#withDrags(planned));
    this.#glide = glides ? new Glide(before ?? layout, layout) : undefined;
    this.element.style.height = room.grows ? `${layout.canvas.height}px` : "";
    const about = this.#player.isStill
      ? [...new Set(picture.nodes.flatMap((node) => node.tip ?? []))].join(". ")
      : "Tables, in the menu, lists it.";
    this.element.setAttribute("aria-label", `${picture.title}. ${about}`);
    // A network measures its container, so it is made only once that is visible.
    this.#network ??= new Network(
      this.element,
      (context, now) => new DrawnPicture(this.#player, context, now, this.#glide),
      () => this.#drop(),
    );
    this.#network.hold(layout);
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
    for (const [id, box] of this.layout?.boxes ?? [])
      this.#network?.put(id, this.#glide?.boxOf(id, box) ?? box);
    this.repaint();
  }

  repaint() {
    this.#network?.redraw();
  }

  /** @returns {OnScreen | undefined} */
  get onScreen() {
    const { layout } = this;
    return layout && this.#network && { layout, camera: this.#network.camera };
  }

  /** What the user sees. */
  get drawn() {
    return this.#network?.drawn;
  }

  forgetLayouts() {
    this.#fitted.clear();
  }

  /** Undoes zooming and dragging. */
  reset() {
    this.#dragged.clear();
    this.forgetLayouts();
    this.#network?.resetCamera();
  }

  destroy() {
    this.#network?.destroy();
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
    return layout.withBoxes(boxes);
  }

  #drop() {
    const [planned, before, now] = [this.#planned, this.layout, this.#network?.now];
    if (!planned || !before || !now || this.#glide) return;
    for (const node of planned.picture.nodes) {
      const [from, to] = [planned.boxOf(node.id), now.boxOf(node.id)];
      if (distance(to, before.boxOf(node.id)) < 1) continue;
      const offset = { x: (to.x - from.x) / now.stretch.x, y: (to.y - from.y) / now.stretch.y };
      this.#dragged.set(node.id, { home: node, offset });
    }
    this.layout = now;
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
