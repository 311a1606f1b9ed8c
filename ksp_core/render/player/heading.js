// The line above a presentation: its title, and the way to the lessons before and after it.

import { button, element, setText } from "./dom.js";
/** @import { Player } from "./player.js" */

export class Heading {
  #title = element("h2");
  #previous = button("Previous lesson (K)", () => this.#player.hooks.lessons?.[-1]?.());
  #next = button("Next lesson (L)", () => this.#player.hooks.lessons?.[1]?.());
  element = element("div", { class: "heading" }, this.#title, this.#previous, this.#next);
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  render() {
    const { title, hooks } = this.#player;
    setText(this.#title, title);
    this.#previous.hidden = !hooks.lessons?.[-1];
    this.#next.hidden = !hooks.lessons?.[1];
  }
}
