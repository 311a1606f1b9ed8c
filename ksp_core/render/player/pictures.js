// All the panels of a player: which are in sight, and what moves from one scene to the next.

import { element, select } from "./dom.js";
import { fit } from "./fit.js";
import { clamp } from "./geometry.js";
import { lacking } from "./glide.js";
import { Morph } from "./morph.js";
import { ARRIVED, Motion } from "./motion.js";
import { Panel } from "./panel.js";
/** @import { Room } from "./fit.js" */
/** @import { Sight } from "./morph.js" */
/** @import { Player } from "./player.js" */
/** @import { Board, Scene } from "./wire.js" */

/**
 * What was on screen before a step. Things morph only on a step of one beat forward, and only then
 * is `scene` given.
 * @typedef {{sights: Map<string, Sight | undefined>, scene?: Scene}} Past
 */

/**
 * What stands around a picture that is shown alone. These are not measured, or the picture would
 * change its size with each caption.
 */
const AROUND_ONE_PICTURE_PX = 290;
const MOVE_BAR_PX = 100;
const SEEKER_PX = 64;
const FOOTER_PX = 36;

export class Pictures {
  /** @type {Panel[]} */
  panels = [];
  /** @type {string | undefined} The slot that the user asked to see alone. */
  alone;
  /** One picture at a time, on a page that scrolls. */
  isSingle = false;
  motion = new Motion();
  rows = element("div", { class: "rows" });
  #chooser = element("select");
  /** @type {import("./view.js").View[]} */
  #drawn = [];
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  get views() {
    return this.panels.flatMap((panel) => panel.views);
  }

  get slots() {
    return this.panels.flatMap((panel) => panel.slots);
  }

  /** The panels whose canvas is shown. */
  get inSight() {
    return this.panels.filter((panel) => !panel.element.hidden && !panel.view.element.hidden);
  }

  /** @param {Board} board */
  build(board) {
    this.destroy();
    this.alone = undefined;
    const rows = board.rows.map((row) => row.panels.map((plan) => new Panel(this.#player, plan)));
    this.panels = rows.flat();
    const tabs = board.rows.flatMap((row) =>
      row.panels.flatMap((plan) => Object.entries(plan.tabs)),
    );
    this.#chooser = select("Picture", tabs, (slot) => this.#player.showAlone(slot));
    this.#chooser.className = "chooser";
    this.#chooser.disabled = tabs.length < 2;
    this.rows.replaceChildren(
      this.#chooser,
      ...rows.map((panels, index) => {
        const style = `flex-grow: ${board.rows[index].share * 100}`;
        return element("div", { class: "row", style }, ...panels.map((panel) => panel.element));
      }),
    );
  }

  /** @param {Scene} [scene] @returns {Past} */
  remember(scene) {
    return { sights: new Map(this.inSight.map(({ slot, view }) => [slot, view.sight])), scene };
  }

  /** @param {Scene} scene */
  arrange(scene) {
    const focus = this.slots.includes(scene.focus)
      ? scene.focus
      : this.panels[0]?.slotFor(scene, undefined);
    const alone = this.alone ?? (this.isSingle || scene.plain ? focus : undefined);
    if (alone) this.#chooser.value = alone;
    for (const panel of this.panels) panel.arrange(scene, alone);
  }

  /** @param {Past} [past] Without it, nothing moves. */
  draw(past) {
    const { painter, playback } = this.#player;
    const panels = this.inSight.map((panel) => ({ panel, room: this.#roomOf(panel) }));
    const changed = [];
    const morphs = [];
    for (const { panel, room } of panels.filter((one) => one.room.width && one.room.height)) {
      const { view, slot } = panel;
      if (!this.#drawn.includes(panel.view)) this.#bringOut(panel, room, past);
      const before = past?.sights.get(slot);
      const isNew = view.show(panel.picture, room, past !== undefined, before === undefined);
      if (isNew) changed.push(view);
      if (view.layout) panel.showNote(view.layout.picture);
      const morph = past && this.#morphInto(panel, room, past, isNew);
      if (!morph || morph.isEmpty || !view.layout) continue;
      morphs.push(morph);
      const { nodes, edges } = lacking(view.layout.picture, before?.layout.picture);
      view.holdBack([...nodes, ...edges]);
    }
    this.#drawn = panels.map(({ panel }) => panel.view);
    if (changed.length || past) this.motion.start(changed, morphs, painter, playback.speed);
  }

  /**
   * A picture that was out of sight starts as it was a beat ago, so that its change is seen.
   * @param {Panel} panel @param {Room} room @param {Past} [past]
   */
  #bringOut({ slot, view }, room, past) {
    const { board, scene } = this.#player;
    const earlier = past?.scene && board.pictures[past.scene.pictures[slot]];
    if (earlier && !(scene.grows_from && slot === scene.focus)) {
      view.show(earlier, room, false, true);
      past.sights.set(slot, view.sight);
    }
    view.advance(ARRIVED);
  }

  /** @param {Panel} panel @param {Room} room @param {Past} past @param {boolean} isNew */
  #morphInto({ slot, view }, room, past, isNew) {
    const { board, scene, painter, textScale } = this.#player;
    const [before, after] = [past.sights.get(slot), view.sight];
    if (!after || !past.scene) return undefined;
    const source = board.pictures[past.scene.pictures[scene.grows_from]];
    if (!source || slot !== scene.focus)
      return isNew && before ? new Morph(before, after, false) : undefined;
    const sight = past.sights.get(scene.grows_from);
    if (sight) return new Morph(sight, after, true);
    // It was out of sight, so it starts from where the new picture is.
    const layout = fit(source, { ...room, height: after.layout.canvas.height }, painter, textScale);
    return new Morph({ layout, boxes: layout.boxes, camera: after.camera }, after, true);
  }

  /** @param {Panel} panel @returns {Room} */
  #roomOf({ stage }) {
    const { clientWidth: width, clientHeight: height } = stage;
    if (!this.isSingle) return { width, height, grows: false };
    const { move, board, scene } = this.#player;
    const around =
      AROUND_ONE_PICTURE_PX +
      (move.isOpen ? MOVE_BAR_PX : 0) +
      (board.seeks.length ? SEEKER_PX : 0) +
      (board.footer && !scene.plain && !move.isOpen ? FOOTER_PX : 0);
    const whole = parseFloat(getComputedStyle(this.#player.root).minHeight) || innerHeight;
    return {
      width,
      height: clamp(Math.round(whole) - around, 300, 560),
      grows: true,
    };
  }

  repaint() {
    for (const { view } of this.inSight) view.repaint();
  }

  destroy() {
    this.motion.stop();
    for (const view of this.views) view.destroy();
  }
}
