// The line above a presentation: its title, and the way to the lessons before and after it.

import { button, element, setText } from "./dom.js";
/** @import { Player } from "./player.js" */

/** A host's buttons of these texts stand here, and not in the toolbar. */
export const PREVIOUS_LESSON = "Previous lesson";
export const NEXT_LESSON = "Next lesson";

export class Heading {
  #title = element("h2");
  #buttons;
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    this.#buttons = Object.entries({ [PREVIOUS_LESSON]: "K", [NEXT_LESSON]: "L" }).map(
      ([text, key]) => ({
        text,
        control: button(`${text} (${key})`, () => player.hooks.buttons?.[text]?.()),
      }),
    );
    const controls = this.#buttons.map(({ control }) => control);
    this.element = element("div", { class: "heading" }, this.#title, ...controls);
  }

  render() {
    const { title, hooks } = this.#player;
    setText(this.#title, title);
    for (const { text, control } of this.#buttons) control.hidden = !hooks.buttons?.[text];
  }
}
