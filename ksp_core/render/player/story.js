// The words of a scene: its caption, its line of the pseudocode, and the footer.

import { element, setText } from "./dom.js";
/** @import { Player } from "./player.js" */
/** @import { Board } from "./wire.js" */

const SHRINKS = [1, 0.9, 0.82, 0.75];

export class Story {
  caption = element("p", { class: "caption", "aria-live": "polite", tabindex: 0 });
  pseudocode = element("ol", { class: "pseudocode", "aria-label": "Pseudocode" });
  footer = element("p", { class: "footer" });

  /** @param {Board} board */
  load(board) {
    this.pseudocode.replaceChildren(...board.pseudocode.map((line) => element("li", {}, line)));
    this.pseudocode.hidden = !board.pseudocode.length;
    this.footer.textContent = board.footer;
  }

  /** @param {Player} player */
  render({ scene, withholds, playback, move }) {
    // The room's answer can be tried while its question stands.
    const question = move.isTold ? "" : playback.question;
    setText(this.caption, question || scene.caption);
    this.caption.classList.toggle("question", Boolean(question));
    [...this.pseudocode.children].forEach((line, number) => {
      if (number === scene.line) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    });
    // The footer tells how the story ends.
    this.footer.style.visibility = withholds ? "hidden" : "";
  }

  /** The caption's box is fixed, or the pictures would jump; a long caption takes smaller type. */
  fitCaption() {
    for (const shrink of SHRINKS) {
      this.caption.style.setProperty("--shrink", String(shrink));
      if (this.caption.scrollHeight <= this.caption.clientHeight + 1) return;
    }
  }
}
