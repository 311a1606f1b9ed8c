// Which scene is shown: stepping, playing, pausing with a question, and running to a kind of scene.

import { button, element, iconButton } from "./dom.js";
/** @import { Board } from "./wire.js" */

const READING_MS_PER_CHARACTER = 18;
const SHORTEST_SCENE_MS = 1400;

/** @typedef {{name: string, isSet: boolean, scenes: number[]}} Aim */

export class Playback {
  index = 0;
  /** Shown in place of the caption, until the next step answers it. */
  question = "";
  playing = false;
  speed = 1;
  /** Whether playing and scrubbing visit every beat, or only the main ones. */
  byBeat = true;
  /** The host has been asked for the storyboard that goes on from this one. */
  #turning = false;
  #timer = 0;
  #player;

  /** @param {KspPlayer} player */
  constructor(player) {
    this.#player = player;
  }

  get lastMain() {
    return Math.max(
      0,
      this.#player.board.scenes.findLastIndex((scene) => scene.main),
    );
  }

  /** @param {number} index Of a scene in a new storyboard. */
  open(index) {
    this.index = index;
    this.question = "";
    this.#turning = false;
  }

  /** @param {number} index */
  show(index, question = "") {
    const from = this.index;
    this.index = index;
    this.question = question;
    this.#player.seeker.arriveAt(index);
    this.#player.moved(from);
  }

  /**
   * Returns whether there is more to play.
   * @param {number} direction @param {boolean} byBeat
   */
  advance(direction, byBeat) {
    const { board, hooks, asksRoom, seeker } = this.#player;
    const { scenes } = board;
    let index = this.index + direction;
    while (scenes[index] && (byBeat ? seeker.passes(index) : !scenes[index].main))
      index += direction;
    if (!scenes[index]) {
      if (this.#turn(direction)) return true;
      // Beats may follow the last main scene.
      index = this.index + direction;
      if (!scenes[index]) return false;
    }
    const unasked = this.index + (this.question ? 1 : 0);
    const asking = scenes.findIndex((scene, at) => scene.question && at > unasked && at <= index);
    if (asksRoom && asking >= 0) {
      this.show(asking - 1, scenes[asking].question);
      return false;
    }
    this.show(index);
    return index < scenes.length - 1 || Boolean(hooks.turns?.[1]);
  }

  /** @param {number} direction */
  #turn(direction) {
    const turn = this.#player.hooks.turns?.[direction];
    if (!turn) return false;
    if (!this.#turning) turn();
    this.#turning = true;
    return true;
  }

  toggle() {
    this.play(!this.playing);
  }

  /** @param {boolean} playing */
  play(playing) {
    const player = this.#player;
    clearTimeout(this.#timer);
    const starting = playing && !this.playing;
    this.playing = playing;
    if (starting) {
      const isAtEnd = this.index === player.board.scenes.length - 1 && !player.hooks.turns?.[1];
      if (isAtEnd) this.show(0);
      else this.playing = this.advance(1, this.byBeat);
    }
    player.toolbar.showPlaying(this.playing);
    if (!this.playing) return;
    const reading = SHORTEST_SCENE_MS + READING_MS_PER_CHARACTER * player.scene.caption.length;
    const next = () => this.play(player.root.isConnected && this.advance(1, this.byBeat));
    this.#timer = setTimeout(next, reading / this.speed);
  }
}

/** Getting through many scenes quickly: step over one, or run to the next of some kind. */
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

  /** @param {KspPlayer} player */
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
