// Getting through many scenes quickly: step over one, or run to the next of some kind.

import { button, element, iconButton } from "./dom.js";
/** @import { Player } from "./player.js" */
/** @import { Board } from "./wire.js" */

/** @typedef {{name: string, isSet: boolean, scenes: number[]}} Aim */

export class Seeker {
  /** @type {Aim[]} */
  #aims = [];
  /** @type {Set<number>} The scenes stepped over. Stepping passes all that grows from them. */
  #folded = new Set();
  #menu = element("select", { "aria-label": "What to run to", change: () => this.render() });
  #over = button("Step over", () => this.stepOver(), {
    title: "Go on, and pass all that grows from this (O)",
  });
  #back = iconButton("previous", "Run back to the previous one (P)", () => this.run(-1));
  #on = button("Next", () => this.run(1), { title: "Run to the next one (N)" });
  element = element("span", { class: "seeker" }, this.#over, this.#back, this.#menu, this.#on);
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  /** @returns {Aim | undefined} */
  get #aim() {
    return this.#aims[this.#menu.selectedIndex];
  }

  /** @param {Board} board */
  load({ scenes, seeks, tips }) {
    const before = this.#aim;
    this.#folded.clear();
    this.element.hidden = !seeks.length;
    /** @param {string[]} names @param {boolean} isSet */
    const aims = (names, isSet) =>
      names.map((name) => ({
        name,
        isSet,
        scenes: scenes.flatMap((one, at) =>
          (isSet ? one.subjects : one.tags).includes(name) ? [at] : [],
        ),
      }));
    const all = seeks.length ? [...aims(seeks, false), ...aims(Object.keys(tips), true)] : [];
    this.#aims = all.filter((aim) => aim.scenes.length);
    this.#menu.replaceChildren(
      ...this.#aims.map((aim) =>
        element("option", {}, `${aim.isSet ? "with " : ""}${aim.name} (${aim.scenes.length})`),
      ),
    );
    if (before) this.aimAt(before.name, before.isSet);
  }

  /** @param {string} name @param {boolean} isSet */
  aimAt(name, isSet) {
    const at = this.#aims.findIndex((aim) => aim.name === name && aim.isSet === isSet);
    if (at >= 0) this.#menu.selectedIndex = at;
    this.render();
  }

  /** @param {number} direction */
  run(direction) {
    const index = this.#sought(direction);
    if (index !== undefined) this.#player.jump(index);
  }

  /** @param {number} direction */
  #sought(direction) {
    const [scenes, { index }] = [this.#aim?.scenes ?? [], this.#player];
    return direction > 0 ? scenes.find((at) => at > index) : scenes.findLast((at) => at < index);
  }

  stepOver() {
    this.#folded.add(this.#player.index);
    this.#player.step(1, true);
  }

  /** @param {number} index */
  passes(index) {
    return this.#ancestors(index).some((at) => this.#folded.has(at));
  }

  /** Coming back to a scene, or into what grows from it, opens it again. @param {number} index */
  arriveAt(index) {
    for (const at of [index, ...this.#ancestors(index)]) this.#folded.delete(at);
  }

  /** @param {number} index @returns {number[]} */
  #ancestors(index) {
    const { parent } = this.#player.board.scenes[index];
    return parent === null ? [] : [parent, ...this.#ancestors(parent)];
  }

  render() {
    const { board, index } = this.#player;
    this.#over.disabled = index === board.scenes.length - 1;
    this.#back.disabled = this.#sought(-1) === undefined;
    this.#on.disabled = this.#sought(1) === undefined;
  }
}
