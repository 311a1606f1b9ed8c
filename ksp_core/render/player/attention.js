// What the user points at and has clicked, with the tooltip and the details that tell of it.

import { button, element, iconButton, setText } from "./dom.js";
import { clamp } from "./geometry.js";
import { lookUp, tipOf } from "./wire.js";
/** @import { Point } from "./geometry.js" */
/** @import { Player } from "./player.js" */
/** @import { Item } from "./wire.js" */

export class Attention {
  /** @type {Item | undefined} */
  pointed;
  /** @type {string | undefined} A key. */
  chosen;
  tooltip = element("div", { class: "tooltip", hidden: "" });
  details = element("div", { class: "details", role: "status", tabindex: 0, hidden: "" });
  #player;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  /** @param {Item | undefined} item */
  isSubject(item) {
    return item?.key !== undefined && (item.key === this.pointed?.key || item.key === this.chosen);
  }

  /** @param {Item} item */
  isLit(item) {
    const isNamed = item.key !== undefined && this.pointed?.lights?.includes(item.key);
    return item === this.pointed || this.isSubject(item) || Boolean(isNamed);
  }

  /** @param {Item | undefined} item @param {Point} [pointer] In the window. */
  point(item, pointer) {
    const tip = item ? tipOf(this.#player.board, item) : "";
    this.tooltip.hidden = !tip || !pointer;
    if (tip && pointer) this.#showTip(tip, pointer);
    if (item === this.pointed) return;
    this.pointed = item;
    this.#player.pictures.repaint();
  }

  /** Lights a set from outside the pictures, as if it were pointed at. @param {string} [key] */
  light(key) {
    this.point(key ? { id: key, role: "outside", key } : undefined);
  }

  /** A second click lets it go. @param {string | undefined} key */
  choose(key) {
    const { move, hooks, seeker } = this.#player;
    if (key && move.isOpen) return move.flip(key);
    if (key && hooks.onClick) return hooks.onClick(key);
    if (!key && !this.chosen) return;
    if (key) seeker.aimAt(key, true);
    this.chosen = key === this.chosen ? undefined : key;
    this.render();
    this.#player.pictures.repaint();
  }

  render() {
    const { board, scene, move } = this.#player;
    const rows = lookUp(board.details[scene.details], this.chosen) ?? [];
    this.details.hidden = !rows.length;
    if (!rows.length) return;
    const key = this.chosen ?? "";
    const canEnter =
      move.isOptional && scene.position?.sets.has(key) && !scene.position.packed.includes(key);
    this.details.replaceChildren(
      iconButton("close", "Close", () => this.choose(undefined)),
      canEnter
        ? button("Try it", () => move.toggle([key]), { title: "Begin your own move with this set" })
        : "",
      element("strong", {}, lookUp(board.tips, this.chosen) ?? this.chosen ?? ""),
      ...rows.map((row) => element("p", {}, board.lines[row])),
    );
  }

  /** @param {string} tip @param {Point} pointer */
  #showTip(tip, pointer) {
    setText(this.tooltip, tip);
    const bounds = this.#player.root.getBoundingClientRect();
    const [x, y] = [pointer.x - bounds.left, pointer.y - bounds.top];
    const { offsetWidth: width, offsetHeight: height, style } = this.tooltip;
    style.left = `${clamp(x + 14, 0, bounds.width - width)}px`;
    style.top = `${y + height + 20 > bounds.height ? y - height - 14 : y + 18}px`;
  }
}
