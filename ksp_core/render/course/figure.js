// A live figure: a player, made once it comes near the screen, and the few controls that it needs.

import { button, element, setText } from "../player/dom.js";
/** @import { Hooks, Player } from "../player/player.js" */
/** @import { FigurePlan } from "./content.js" */
/** @import { Course } from "./course.js" */

export class Figure {
  /** @type {Player | undefined} */
  player;
  /** @type {Hooks["onVerdict"]} */
  onVerdict;
  #stage = element("div", { class: "screen" });
  #back = button("‹ Back", () => this.player?.step(-1, true));
  #next = button("Next ›", () => this.player?.step(1, true), { class: "primary" });
  #count = element("span", { class: "count" });
  #move = button("Your move", () => this.#toggleMove(), { title: "Pick sets yourself" });
  #stepper = element("span", { class: "stepper", hidden: "" }, this.#back, this.#count, this.#next);
  #course;
  #plan;

  /** @param {Course} course @param {FigurePlan} plan @param {() => void} open */
  constructor(course, plan, open) {
    this.#course = course;
    this.#plan = plan;
    this.opener = button("Open in the explorer", open, { class: "quiet" });
    this.opener.hidden = !plan.opens;
    this.#move.hidden = true;
    this.element = element(
      "figure",
      { style: `--rows: ${plan.rows}` },
      this.#stage,
      element("div", { class: "controls" }, this.#stepper, this.#move, this.opener),
    );
    // The player's own keys can begin and end a move.
    this.element.addEventListener("keyup", () => this.#render());
  }

  mount() {
    if (this.player) return this.player;
    const { content, dark } = this.#course;
    this.player = new KspPlayer(this.#stage, content.boards[this.#plan.board], { dark });
    this.player.hooks = {
      onMove: () => this.#render(),
      onVerdict: (verdict) => this.onVerdict?.(verdict),
    };
    this.#render();
    return this.player;
  }

  /** @param {number | null} board Another storyboard, or null for the figure's own. */
  draw(board) {
    const { content, dark } = this.#course;
    this.mount().load(content.boards[board ?? this.#plan.board], 0, dark);
  }

  /** @param {string | undefined} key */
  light(key) {
    this.mount().attention.light(key);
  }

  /** Goes to a beat that draws this set, and lights it. @param {string} key */
  find(key) {
    const player = this.mount();
    const { scenes, pictures } = player.board;
    const draws = scenes.map((scene) => {
      const { nodes, edges, regions } = pictures[scene.pictures[scene.focus]];
      return [...nodes, ...edges, ...regions].some((item) => item.key === key);
    });
    this.show(draws[player.index] ? player.index : Math.max(draws.indexOf(true), 0));
    this.light(key);
  }

  /** @param {number} beat */
  show(beat) {
    const player = this.mount();
    if (beat !== player.index) player.jump(beat);
    this.#stage.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  #toggleMove() {
    this.player?.move.toggle();
    this.#render();
  }

  #render() {
    if (!this.player) return;
    const { index, board, move } = this.player;
    const count = board.scenes.length;
    this.#stepper.hidden = count < 2;
    this.#back.disabled = index === 0;
    this.#next.disabled = index === count - 1;
    setText(this.#count, `${index + 1} of ${count}`);
    this.#move.hidden = !move.isOptional;
    this.#move.setAttribute("aria-pressed", String(move.isOpen));
  }
}
