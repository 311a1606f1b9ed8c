// The panels of a player: which pictures are in sight, in how much room, and the same as tables.

import { Canvas } from "./canvas.js";
import { button, element, iconButton, select, setText, table } from "./dom.js";
import { fit } from "./fit.js";
import { clamp } from "./geometry.js";
import { ARRIVED, lacking, Morph, Motion } from "./motion.js";
import { BLANK, meaningOf, tipOf } from "./wire.js";
/** @import { Room } from "./fit.js" */
/** @import { OnScreen } from "./motion.js" */
/** @import { Board, Item, PanelPlan, Picture, Scene } from "./wire.js" */

/**
 * What was on screen before a step. Things morph only on a step of one beat forward, and only then
 * is `scene` given.
 * @typedef {{shown: Map<string, OnScreen | undefined>, scene?: Scene}} Past
 */

/**
 * What stands around a picture that is shown alone. These are not measured, or the picture would
 * change its size with each caption.
 */
const AROUND_ONE_PICTURE_PX = 290;
const MOVE_BAR_PX = 100;
const SEEKER_PX = 64;
const FOOTER_PX = 36;

const WITHHELD = { ...BLANK, note: "hidden while the room is asked" };

export class Pictures {
  /** @type {TabbedPanel[]} */
  panels = [];
  /** @type {string | undefined} The slot that the user asked to see alone. */
  alone;
  /** One picture at a time, on a page that scrolls. */
  isSingle = false;
  motion = new Motion();
  rows = element("div", { class: "rows" });
  #chooser = element("select");
  /** @type {Canvas[]} */
  #drawn = [];
  #player;

  /** @param {KspPlayer} player */
  constructor(player) {
    this.#player = player;
  }

  get canvases() {
    return this.panels.flatMap((panel) => panel.canvases);
  }

  get slots() {
    return this.panels.flatMap((panel) => panel.slots);
  }

  /** The panels whose canvas is shown. */
  get inSight() {
    return this.panels.filter((panel) => !panel.element.hidden && !panel.canvas.element.hidden);
  }

  /** @param {Board} board */
  build(board) {
    this.destroy();
    this.alone = undefined;
    const rows = board.rows.map((row) =>
      row.panels.map((plan) => new TabbedPanel(this.#player, plan)),
    );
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
    return {
      shown: new Map(this.inSight.map(({ slot, canvas }) => [slot, canvas.onScreen])),
      scene,
    };
  }

  /** @param {Scene} scene */
  arrange(scene) {
    const focus = this.slots.includes(scene.focus)
      ? scene.focus
      : this.panels[0]?.slotFor(scene, undefined);
    const alone = this.alone ?? (this.isSingle || scene.plain ? focus : undefined);
    for (const panel of this.panels) panel.arrange(scene, alone);
    const shown = this.panels.find((panel) => panel.slot === alone);
    if (!shown) return;
    this.#chooser.value = shown.slot;
    setText(this.#chooser.selectedOptions[0], shown.name);
  }

  /** @param {Past} [past] Without it, nothing moves. */
  draw(past) {
    const { dark, playback } = this.#player;
    const panels = this.inSight.map((panel) => ({ panel, room: this.#roomOf(panel) }));
    const changed = [];
    const morphs = [];
    for (const { panel, room } of panels.filter((one) => one.room.width && one.room.height)) {
      const { canvas, slot } = panel;
      if (!this.#drawn.includes(panel.canvas)) this.#bringOut(panel, room, past);
      const before = past?.shown.get(slot);
      const isNew = canvas.show(panel.picture, room, past !== undefined, before === undefined);
      if (isNew) changed.push(canvas);
      if (canvas.layout) panel.showNote(canvas.layout.picture);
      const morph = past && this.#morphInto(panel, room, past, isNew);
      if (!morph || morph.isEmpty || !canvas.layout) continue;
      morphs.push(morph);
      const { nodes, edges } = lacking(canvas.layout.picture, before?.layout.picture);
      canvas.holdBack([...nodes, ...edges]);
    }
    this.#drawn = panels.map(({ panel }) => panel.canvas);
    if (changed.length || past) this.motion.start(changed, morphs, dark, playback.speed);
  }

  /**
   * A picture that was out of sight starts as it was a beat ago, so that its change is seen.
   * @param {TabbedPanel} panel @param {Room} room @param {Past} [past]
   */
  #bringOut({ slot, canvas }, room, past) {
    const { board, scene } = this.#player;
    const earlier = past?.scene && board.pictures[past.scene.pictures[slot]];
    if (earlier && !(scene.grows_from && slot === scene.focus)) {
      canvas.show(earlier, room, false, true);
      past.shown.set(slot, canvas.onScreen);
    }
    canvas.advance(ARRIVED);
  }

  /** @param {TabbedPanel} panel @param {Room} room @param {Past} past @param {boolean} isNew */
  #morphInto({ slot, canvas }, room, past, isNew) {
    const { board, scene, textScale } = this.#player;
    const [before, after] = [past.shown.get(slot), canvas.onScreen];
    if (!after || !past.scene) return undefined;
    const source = board.pictures[past.scene.pictures[scene.grows_from]];
    if (!source || slot !== scene.focus)
      return isNew && before ? new Morph(before, after, false) : undefined;
    const shown = past.shown.get(scene.grows_from);
    if (shown) return new Morph(shown, after, true);
    // It was out of sight, so it starts from where the new picture is.
    const layout = fit(source, { ...room, height: after.layout.canvas.height }, textScale);
    return new Morph({ layout, camera: after.camera }, after, true);
  }

  /** @param {TabbedPanel} panel @returns {Room} */
  #roomOf(panel) {
    const { clientWidth: width, clientHeight: height } = panel.room;
    if (!this.isSingle) return { width, height, grows: false };
    const { move, board, scene, isStill } = this.#player;
    if (isStill) return { width, height: panel.picture.height, grows: true };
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
    for (const { canvas } of this.inSight) canvas.repaint();
  }

  destroy() {
    this.motion.stop();
    for (const canvas of this.canvases) canvas.destroy();
  }
}

/** A place on screen with a tab for each of its slots. */
export class TabbedPanel {
  picture = BLANK;
  /** @type {string | undefined} A tab that the user chose stays in front, until clicked again. */
  #pinned;
  /** @type {Picture | undefined} */
  #tabulated;
  #note = element("span", { class: "note" });
  #tables = element("div", { class: "tables", tabindex: 0, role: "group" });
  #names;
  #tabs;
  #player;

  /** @param {KspPlayer} player @param {PanelPlan} plan */
  constructor(player, { tabs, share }) {
    this.#player = player;
    this.#names = tabs;
    this.slots = Object.keys(tabs);
    this.slot = this.slots[0];
    this.canvases = this.slots.map(() => new Canvas(player));
    this.#tabs = this.slots.map((slot) =>
      button(tabs[slot], () => this.#pin(slot), { class: "tab" }),
    );
    const enlarge = iconButton("enlarge", "Show this picture alone, or all again", () =>
      player.showAlone(player.pictures.alone ? undefined : this.slot),
    );
    this.room = element(
      "div",
      { class: "room" },
      ...this.canvases.map((canvas) => canvas.element),
      this.#tables,
    );
    this.element = element(
      "div",
      { class: "panel", style: `flex-grow: ${share * 100}` },
      element("div", { class: "tabs" }, ...this.#tabs, this.#note, enlarge),
      this.room,
    );
  }

  /** Of the tab in front. */
  get name() {
    return this.#names[this.slot] || this.picture.title;
  }

  get canvas() {
    return this.canvases[this.slots.indexOf(this.slot)];
  }

  /** @param {string} slot */
  #pin(slot) {
    this.#pinned = this.#pinned === slot ? undefined : slot;
    this.#player.showAlone(this.#player.pictures.alone && slot);
  }

  /** @param {Scene} scene @param {string | undefined} alone */
  slotFor(scene, alone) {
    const wanted = [alone, this.#pinned, scene.focus, ...scene.front];
    return wanted.find((slot) => slot && this.slots.includes(slot)) ?? this.slot;
  }

  /**
   * Everything that changes the page's layout, so that it is measured only once.
   * @param {Scene} scene @param {string | undefined} alone
   */
  arrange(scene, alone) {
    const { board, move, showsTables } = this.#player;
    this.slot = this.slotFor(scene, alone);
    this.element.hidden = Boolean(alone) && this.slot !== alone;
    const isOneOfMany = !alone && board.rows.length > 1;
    this.element.classList.toggle("in-focus", isOneOfMany && this.slot === scene.focus);
    this.picture = move.pictureIn(this.slot) ?? board.pictures[scene.pictures[this.slot]] ?? BLANK;
    if (scene.withheld.includes(this.slot)) this.picture = WITHHELD;
    this.slots.forEach((slot, index) => {
      this.#tabs[index].setAttribute("aria-pressed", String(slot === this.slot));
      this.canvases[index].element.hidden = showsTables || slot !== this.slot;
    });
    setText(this.#tabs[this.slots.indexOf(this.slot)], this.name);
    this.showNote(this.picture);
    this.#tables.hidden = !showsTables;
    if (showsTables && this.#tabulated !== this.picture) this.#tabulate();
  }

  /** @param {Picture} picture */
  showNote({ note }) {
    setText(this.#note, note);
    this.#note.title = note;
  }

  #tabulate() {
    const item = this.#tables.querySelector("button:focus")?.getAttribute("data-item");
    this.#tabulated = this.picture;
    this.#tables.setAttribute("aria-label", this.picture.title);
    this.#tables.replaceChildren(...pictureTables(this.picture, this.#player));
    [...this.#tables.querySelectorAll("button")].find((one) => one.dataset.item === item)?.focus();
  }
}

/**
 * For screen readers, the keyboard, and pictures too dense to read.
 * @param {Picture} picture @param {KspPlayer} player
 */
function pictureTables(picture, { board, attention }) {
  const names = new Map(picture.nodes.map((node) => [node.id, node.label]));
  /** @param {Item} item @param {string} label */
  const name = (item, label) =>
    item.key && label
      ? button(label, () => attention.choose(item.key), { "data-item": item.id })
      : label;
  /** @param {"node" | "edge"} kind @param {Item} item */
  const about = (kind, item) => [
    meaningOf(board, kind, item.role) + (item.lit ? ", ringed" : ""),
    tipOf(board, item),
  ];
  const nodes = picture.nodes.map((node) => [name(node, node.label), ...about("node", node)]);
  const regions = picture.regions
    .filter((region) => region.key)
    .map((region) => [name(region, region.key ?? ""), ...about("node", region)]);
  const edges = picture.edges.map((edge) => [
    `${names.get(edge.from)} ${edge.arrow ? "→" : "–"} ${names.get(edge.to)}`,
    name(edge, edge.label),
    ...about("edge", edge),
  ]);
  return [
    table(`${picture.title}: nodes`, ["Name", "Role", "About"], nodes),
    table(`${picture.title}: outlines`, ["Name", "Role", "About"], regions),
    table(`${picture.title}: lines`, ["Between", "Name", "Role", "About"], edges),
    table(
      `${picture.title}: writing`,
      ["Text"],
      picture.texts.map(([text]) => [text]),
    ),
  ];
}
