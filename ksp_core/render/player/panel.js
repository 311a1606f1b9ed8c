// A place on screen with a tab for each of its slots.

import { button, element, iconButton, setText } from "./dom.js";
import { pictureTables } from "./tables.js";
import { View } from "./view.js";
/** @import { Player } from "./player.js" */
/** @import { PanelPlan, Picture, Scene } from "./wire.js" */

/** @type {Picture} */
const BLANK = {
  title: "Nothing to show here",
  note: "",
  width: 600,
  height: 200,
  nodes: [],
  edges: [],
  regions: [],
  texts: [],
  frames: [],
};
const WITHHELD = { ...BLANK, note: "hidden while the room is asked" };

export class Panel {
  picture = BLANK;
  /** @type {string | undefined} A tab that the user chose stays in front, until clicked again. */
  #pinned;
  /** @type {Picture | undefined} */
  #tabulated;
  #note = element("span", { class: "note" });
  #tables = element("div", { class: "tables", tabindex: 0, role: "group" });
  #tabs;
  #player;

  /** @param {Player} player @param {PanelPlan} plan */
  constructor(player, { tabs, share }) {
    this.#player = player;
    this.slots = Object.keys(tabs);
    this.slot = this.slots[0];
    this.views = this.slots.map(() => new View(player));
    this.#tabs = this.slots.map((slot) =>
      button(tabs[slot], () => this.#pin(slot), { class: "tab" }),
    );
    const enlarge = iconButton("enlarge", "Show this picture alone, or all again", () =>
      player.showAlone(player.pictures.alone ? undefined : this.slot),
    );
    this.stage = element(
      "div",
      { class: "stage" },
      ...this.views.map((view) => view.element),
      this.#tables,
    );
    this.element = element(
      "div",
      { class: "panel", style: `flex-grow: ${share * 100}` },
      element("div", { class: "tabs" }, ...this.#tabs, this.#note, enlarge),
      this.stage,
    );
  }

  get view() {
    return this.views[this.slots.indexOf(this.slot)];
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
      this.views[index].element.hidden = showsTables || slot !== this.slot;
    });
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
