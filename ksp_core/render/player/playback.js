// Which scene is shown: stepping, playing, and pausing with a question for the room.

/** @import { Player } from "./player.js" */

const READING_MS_PER_CHARACTER = 18;
const SHORTEST_SCENE_MS = 1400;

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

  /** @param {Player} player */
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
    return index < scenes.length - 1 || Boolean(hooks.canTurn?.(1));
  }

  /** @param {number} direction */
  #turn(direction) {
    const { canTurn, onTurn } = this.#player.hooks;
    if (!canTurn?.(direction)) return false;
    if (!this.#turning) onTurn?.(direction);
    this.#turning = true;
    return true;
  }

  /** @param {boolean} playing */
  play(playing) {
    const player = this.#player;
    clearTimeout(this.#timer);
    const starting = playing && !this.playing;
    this.playing = playing;
    if (starting) {
      const isAtEnd = this.index === player.board.scenes.length - 1 && !player.hooks.canTurn?.(1);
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
