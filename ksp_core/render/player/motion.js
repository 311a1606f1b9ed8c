// One clock for all that moves in a player.

import { contextOf, element } from "./dom.js";
/** @import { Morph } from "./morph.js" */
/** @import { Painter } from "./paint.js" */
/** @import { View } from "./view.js" */

const GLIDE_MS = 450;
const MORPH_MS = 1200;

export class Motion {
  /** Over all panels, while a morph runs. */
  sheet = element("canvas", { class: "sheet", hidden: "", "aria-hidden": "true" });
  /** @type {View[]} */
  #views = [];
  #frame = 0;

  get isRunning() {
    return this.#frame !== 0;
  }

  /**
   * Paints the first frame at once.
   * @param {View[]} views @param {Morph[]} morphs @param {Painter} painter @param {number} speed
   */
  start(views, morphs, painter, speed) {
    // What a quick step interrupts must not stay halfway.
    for (const view of this.#views) if (!views.includes(view)) view.advance(1);
    cancelAnimationFrame(this.#frame);
    for (const view of views) if (!view.isMoving) view.advance(1);
    this.#views = views.filter((view) => view.isMoving);
    const duration = (morphs.length ? MORPH_MS : GLIDE_MS) / speed;
    const began = performance.now();
    const advance = (/** @type {number} */ time) => {
      const share = this.#views.length || morphs.length ? Math.min(1, time / duration) : 1;
      const eased = share * share * (3 - 2 * share);
      for (const view of this.#views) view.advance(eased);
      this.sheet.hidden = share === 1 || !morphs.length;
      if (!this.sheet.hidden) this.#paint(morphs, painter, eased);
      this.#frame = share < 1 ? requestAnimationFrame(() => advance(performance.now() - began)) : 0;
      if (share === 1) this.#views = [];
    };
    const { left, top } = morphs.length ? this.#spread() : { left: 0, top: 0 };
    contextOf(this.sheet).translate(-left, -top);
    advance(0);
  }

  #spread() {
    this.sheet.hidden = false;
    const bounds = this.sheet.getBoundingClientRect();
    this.sheet.width = bounds.width * devicePixelRatio;
    this.sheet.height = bounds.height * devicePixelRatio;
    contextOf(this.sheet).scale(devicePixelRatio, devicePixelRatio);
    return bounds;
  }

  /** @param {Morph[]} morphs @param {Painter} painter @param {number} share */
  #paint(morphs, painter, share) {
    const context = contextOf(this.sheet);
    context.save();
    context.resetTransform();
    context.clearRect(0, 0, this.sheet.width, this.sheet.height);
    context.restore();
    for (const morph of morphs) morph.paint(context, painter, share);
  }

  stop() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#views = [];
    this.sheet.hidden = true;
  }
}
