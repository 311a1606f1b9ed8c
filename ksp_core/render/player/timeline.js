// The scrubber: one notch a scene, with a sign to click for each step.

import { element, icon } from "./dom.js";
/** @import { Player } from "./player.js" */
/** @import { Scene } from "./wire.js" */

export class Timeline {
  #marks = element("div", { class: "marks", "aria-hidden": "true" });
  #slider = element("input", {
    type: "range",
    min: 0,
    "aria-label": "Timeline",
    input: () => this.#scrub(),
  });
  element = element("div", { class: "timeline" }, this.#marks, this.#slider);
  /** @type {{index: number, sign: HTMLElement, scene: Scene}[]} */
  #signs = [];
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  /** @param {Scene[]} scenes */
  load(scenes) {
    const last = scenes.length - 1;
    this.#slider.max = String(last);
    this.#signs = scenes.flatMap((scene, index) => {
      if (!scene.main) return [];
      const attributes = {
        style: `left: ${(100 * index) / (last || 1)}%`,
        click: () => this.#player.jump(index),
      };
      return [{ index, scene, sign: element("span", attributes, icon(scene.mark)) }];
    });
    const marked = this.#signs.filter(({ scene }) => scene.mark);
    this.#marks.replaceChildren(...(marked.length ? marked : this.#signs).map(({ sign }) => sign));
    this.#marks.classList.toggle("crowded", this.#signs.length > 16);
  }

  #scrub() {
    const index = Number(this.#slider.value);
    const [nearest] = this.#signs.toSorted(
      (a, b) => Math.abs(a.index - index) - Math.abs(b.index - index),
    );
    this.#player.jump(this.#player.playback.byBeat || !nearest ? index : nearest.index);
  }

  render() {
    const { index, withholds, scene, board } = this.#player;
    this.#slider.value = String(index);
    this.#slider.setAttribute(
      "aria-valuetext",
      `Step ${scene.step}, scene ${index + 1} of ${board.scenes.length}`,
    );
    for (const mark of this.#signs) {
      // The signs ahead would tell how many improvements are left, and of which shapes.
      const secret = withholds && mark.index > index;
      mark.sign.classList.toggle("secret", secret);
      mark.sign.classList.toggle("passed", mark.index <= index);
      mark.sign.title = secret ? "" : `${mark.scene.step}: ${mark.scene.mark || mark.scene.beat}`;
    }
  }
}
