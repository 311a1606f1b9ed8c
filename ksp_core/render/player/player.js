// The player: a storyboard, the parts that show it, and the ways of viewing it.

import { Attention } from "./attention.js";
import { Captions, Legend } from "./captions.js";
import { element } from "./dom.js";
import { drawnByFirst } from "./drawn.js";
import { clamp } from "./geometry.js";
import { listen } from "./keys.js";
import { UserMove } from "./move.js";
import { MoveBar } from "./movebar.js";
import { Pictures } from "./pictures.js";
import { Playback, Seeker } from "./playback.js";
import { knownWidths } from "./style.js";
import { Toolbar } from "./toolbar.js";
import { unpack } from "./wire.js";
/** @import { Verdict } from "./judge.js" */
/** @import { Past } from "./pictures.js" */
/** @import { Scene } from "./wire.js" */

/**
 * What a host may want to hear.
 * @typedef {object} Hooks
 * @property {(index: number) => void} [onMove]
 * @property {(key: string) => void} [onClick] Takes the clicks, in place of the details.
 * @property {(picked: string[]) => void} [onPick] The host may answer with `move.advise`.
 * @property {(verdict: Verdict & {sawAnswer: boolean}) => void} [onVerdict] Each that the user is told.
 * @property {(picked: string[]) => void} [onApply] The host goes on from this move.
 * @property {Record<string, () => void>} [buttons] By their text, to go beside "Your move".
 * @property {Record<number, () => void>} [lessons] By direction, the ways to other lessons.
 * @property {(asksRoom: boolean) => void} [onAsk]
 * @property {Record<number, () => void>} [turns] By direction, where the story goes on beyond this
 *   storyboard.
 */

const PRESENTING_TEXT_SCALE = 1.4;
const SMALL_SCREEN = "(max-width: 859px), (max-height: 479px) and (pointer: coarse)";

export class KspPlayer {
  /** @type {Set<KspPlayer>} */
  static mounted = new Set();

  /** What the first of these on the page has painted, or null if there is none. */
  static drawn(players = KspPlayer.mounted) {
    return drawnByFirst(players);
  }

  /** @type {Hooks} */
  hooks = {};
  textScale = 1;
  presenting = false;
  showsTables = false;
  /** @type {Playback} */
  playback = new Playback(this);
  /** @type {Attention} */
  attention = new Attention(this);
  /** @type {Pictures} */
  pictures = new Pictures(this);
  /** @type {UserMove} */
  move = new UserMove(this);
  /** @type {MoveBar} */
  moveBar = new MoveBar(this);
  /** @type {Seeker} */
  seeker = new Seeker(this);
  /** @type {Toolbar} */
  toolbar = new Toolbar(this);
  #captions = new Captions();
  #legend = new Legend();
  #listening = new AbortController();
  #sizes = new ResizeObserver(() => this.#resized());

  /**
   * @param {ParentNode} parent @param {string} text What wire.py wrote.
   * @param {{index?: number, dark?: boolean, asksRoom?: boolean}} options
   */
  constructor(parent, text, { index = 0, dark = false, asksRoom = false } = {}) {
    this.board = unpack(text);
    this.dark = dark;
    this.asksRoom = asksRoom;
    const { toolbar, pictures, attention } = this;
    const { caption, pseudocode, footer } = this.#captions;
    this.root = element(
      "section",
      { class: "ksp-player", tabindex: -1, "aria-label": "Player" },
      toolbar.heading,
      element(
        "div",
        { class: "head" },
        element("div", { class: "telling" }, toolbar.element, caption, this.#legend.element),
        pseudocode,
      ),
      this.moveBar.element,
      element(
        "div",
        { class: "pictures" },
        pictures.rows,
        pictures.motion.overlay,
        attention.details,
      ),
      footer,
      attention.tooltip,
    );
    parent.append(this.root);
    pictures.build(this.board);
    this.#open(index, dark);
    this.#listen();
  }

  #listen() {
    // A host gives no notice when it removes a player.
    for (const other of KspPlayer.mounted) if (!other.root.isConnected) other.destroy();
    KspPlayer.mounted.add(this);
    const { signal } = this.#listening;
    listen(this, KspPlayer.mounted, signal);
    this.#sizes.observe(this.pictures.rows);
    document.fonts.addEventListener("loadingdone", () => this.#restyle(this.dark), { signal });
  }

  /**
   * Shows another storyboard. The user's zoom is kept while the title stays the same.
   * @param {string} text @param {number} index @param {boolean} dark
   */
  load(text, index, dark) {
    const before = this.board;
    this.board = unpack(text);
    const sameRows = JSON.stringify(before.rows) === JSON.stringify(this.board.rows);
    const sameStory = sameRows && before.title === this.board.title;
    if (!sameRows) this.pictures.build(this.board);
    if (!sameStory) {
      for (const canvas of this.pictures.canvases) canvas.reset();
      this.attention.chosen = undefined;
      this.playback.playing = false;
    }
    this.#open(index, dark, sameStory ? this.pictures.remember() : undefined);
  }

  /** @param {number} index @param {boolean} dark @param {Past} [past] */
  #open(index, dark, past) {
    this.playback.open(index);
    this.move.reset();
    this.attention.point(undefined);
    this.seeker.load(this.board);
    this.toolbar.load(this.board);
    this.#captions.load(this.board);
    this.#restyle(dark, past);
    this.playback.play(this.playback.playing);
  }

  /** @param {boolean} dark */
  setTheme(dark) {
    if (dark !== this.dark) this.#restyle(dark);
  }

  /** @param {boolean} dark @param {Past} [past] */
  #restyle(dark, past) {
    this.dark = dark;
    this.root.classList.toggle("dark", dark);
    knownWidths.clear();
    for (const canvas of this.pictures.canvases) canvas.forgetLayouts();
    this.render(past);
  }

  get index() {
    return this.playback.index;
  }

  /** @returns {Scene} */
  get scene() {
    const scene = this.board.scenes[this.index];
    return this.move.changed(this.asksRoom ? { ...scene, ...scene.while_asking } : scene);
  }

  /** One plain picture with nothing said, such as a chart. It has no controls, and takes no keys. */
  get isStill() {
    const [{ plain, caption }, next] = this.board.scenes;
    return plain && !caption && !next;
  }

  /** Whether the room is being asked, and has a question still to come. */
  get withholds() {
    return this.asksRoom && this.board.scenes.slice(this.index + 1).some((one) => one.question);
  }

  /** A lesson is often named after its answer. */
  get title() {
    return this.withholds ? "A question for the room" : this.board.title;
  }

  /** @param {number} index */
  jump(index) {
    this.playback.play(false);
    this.playback.show(index);
  }

  /** @param {number} direction @param {boolean} byBeat */
  step(direction, byBeat) {
    this.playback.play(false);
    this.playback.advance(direction, byBeat);
  }

  /** The playback has come to another scene. @param {number} from */
  moved(from) {
    const past = this.pictures.remember(
      this.index === from + 1 ? this.board.scenes[from] : undefined,
    );
    // A clicker cannot close the details, and on a phone they cover the picture.
    if (this.presenting || this.pictures.isSingle) this.attention.choose(undefined);
    if (this.pictures.isSingle) this.pictures.alone = undefined;
    this.move.reset();
    this.attention.point(undefined);
    this.render(past);
    this.hooks.onMove?.(this.index);
  }

  /** @param {"asksRoom" | "showsTables"} flag */
  toggle(flag) {
    this[flag] = !this[flag];
    if (!this.asksRoom) this.playback.question = "";
    if (flag === "asksRoom") this.hooks.onAsk?.(this.asksRoom);
    this.render();
  }

  /** @param {string | undefined} slot */
  showAlone(slot) {
    this.pictures.alone = slot;
    this.render();
  }

  /** @param {number} direction */
  scaleText(direction) {
    this.textScale = clamp(this.textScale + direction * 0.2, 1, 2.4);
    this.render();
  }

  resetViews() {
    for (const canvas of this.pictures.canvases) canvas.reset();
    this.render();
  }

  /** @param {boolean} presenting */
  present(presenting) {
    if (presenting === this.presenting) return;
    this.presenting = presenting;
    this.textScale = presenting ? PRESENTING_TEXT_SCALE : 1;
    // Where full screen is refused, the style sheet still fills the window.
    if (presenting) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.render();
  }

  /** Closes the innermost thing that is open. */
  escape() {
    if (this.toolbar.showsMenu) this.toolbar.toggleMenu();
    else if (this.attention.chosen) this.attention.choose(undefined);
    else if (this.move.verdict?.picked.length) this.move.back();
    else if (this.move.isOpen && this.move.isOptional) this.move.toggle();
    else if (this.pictures.alone) this.showAlone(undefined);
    else this.present(false);
  }

  /** @param {Past} [past] What to glide from. */
  render(past) {
    const { root, pictures } = this;
    pictures.isSingle = this.isStill || matchMedia(SMALL_SCREEN).matches;
    root.classList.toggle("single", pictures.isSingle);
    root.classList.toggle("presenting", this.presenting);
    root.classList.toggle("still", this.isStill);
    root.classList.toggle("plain", this.scene.plain);
    // The page's style sheet cannot see into a shadow root, and has its own answers to hide.
    const outermost = root.parentNode instanceof ShadowRoot ? root.parentNode.host : root;
    outermost.toggleAttribute("data-withholds", this.withholds);
    outermost.toggleAttribute("data-under-way", !this.scene.plain);
    root.style.setProperty("--text-scale", String(this.textScale));
    this.toolbar.render();
    this.seeker.render();
    this.#captions.render(this);
    this.moveBar.render();
    this.attention.render();
    pictures.arrange(this.scene);
    const inSight = pictures.inSight.map((panel) => panel.picture);
    this.#legend.render(this.move.reworded(this.board), inSight, this.dark);
    this.#captions.fitCaption();
    pictures.draw(matchMedia("(prefers-reduced-motion: reduce)").matches ? undefined : past);
  }

  #resized() {
    // Not at once: a canvas that grows would resize what is being observed.
    requestAnimationFrame(
      () => KspPlayer.mounted.has(this) && this.root.isConnected && this.render(),
    );
  }

  destroy() {
    KspPlayer.mounted.delete(this);
    this.playback.play(false);
    this.#listening.abort();
    this.#sizes.disconnect();
    this.pictures.destroy();
    this.root.remove();
  }
}

// The course and the explorer each bring this script, and must share one list of players.
globalThis.KspPlayer ??= KspPlayer;
