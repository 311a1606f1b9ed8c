// One clock for all that moves in a player.

import { contextOf, element } from "./dom.js";
import { clamp } from "./geometry.js";
/** @import { Morph } from "./morph.js" */
/** @import { Painter } from "./paint.js" */
/** @import { View } from "./view.js" */

/**
 * Both go from 0 to 1: first things travel, then what they turn into appears while they fade.
 * @typedef {{travel: number, handover: number}} Progress
 */

const GLIDE_MS = 450;
const MORPH_MS = 1000;
const HANDOVER_MS = 300;
export const ARRIVED = { travel: 1, handover: 1 };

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
    for (const view of this.#views) if (!views.includes(view)) view.advance(ARRIVED);
    cancelAnimationFrame(this.#frame);
    for (const view of views) if (!view.isMoving) view.advance(ARRIVED);
    this.#views = views.filter((view) => view.isMoving);
    const [travelMs, handoverMs] = morphs.length ? [MORPH_MS, HANDOVER_MS] : [GLIDE_MS, 1];
    const began = performance.now();
    const advance = (/** @type {number} */ time) => {
      const share = Math.min(1, time / travelMs);
      const handover =
        this.#views.length || morphs.length ? clamp((time - travelMs) / handoverMs, 0, 1) : 1;
      const progress = { travel: share * share * (3 - 2 * share), handover };
      for (const view of this.#views) view.advance(progress);
      if (handover === 1) return this.stop();
      this.sheet.hidden = !morphs.length;
      if (morphs.length) this.#paint(morphs, painter, progress);
      this.#frame = requestAnimationFrame(() => advance((performance.now() - began) * speed));
    };
    if (morphs.length) this.#spread();
    advance(0);
  }

  /** Readies the sheet for painting in window coordinates. */
  #spread() {
    this.sheet.hidden = false;
    const bounds = this.sheet.getBoundingClientRect();
    this.sheet.width = bounds.width * devicePixelRatio;
    this.sheet.height = bounds.height * devicePixelRatio;
    const context = contextOf(this.sheet);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(-bounds.left, -bounds.top);
  }

  /** @param {Morph[]} morphs @param {Painter} painter @param {Progress} progress */
  #paint(morphs, painter, progress) {
    const context = contextOf(this.sheet);
    context.save();
    context.resetTransform();
    context.clearRect(0, 0, this.sheet.width, this.sheet.height);
    context.restore();
    for (const morph of morphs) morph.paint(context, painter, progress);
  }

  stop() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#views = [];
    this.sheet.hidden = true;
  }
}
