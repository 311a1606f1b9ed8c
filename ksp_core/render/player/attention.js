// What the user points at and has clicked, by mouse or finger, with its tooltip and its details.

import { button, element, iconButton, setText } from "./dom.js";
import { clamp, distance } from "./geometry.js";
import { lookUp, tipOf } from "./wire.js";
/** @import { Point } from "./geometry.js" */
/** @import { Item } from "./wire.js" */

const CLICK_PX = 8;
const SWIPE_PX = 40;
const FINGER_REACH_PX = 10;

export class Attention {
  /** @type {Item | undefined} */
  pointed;
  /** @type {string | undefined} A key. */
  chosen;
  tooltip = element("div", { class: "tooltip", hidden: "" });
  details = element("div", { class: "details", role: "status", tabindex: 0, hidden: "" });
  #player;

  /** @param {KspPlayer} player */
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

/**
 * A finger taps and swipes. Scrolling and pinching stay the page's own, so vis-network never hears
 * of a touch.
 * @param {HTMLElement} surface @param {KspPlayer} player
 * @param {(point: Point, reach: number) => Item | undefined} itemAt
 */
export function listenForGestures(surface, player, itemAt) {
  const { attention } = player;
  const isTouch = (/** @type {PointerEvent} */ event) => event.pointerType === "touch";
  /** @type {Point | undefined} */
  let start;

  surface.addEventListener(
    "pointerdown",
    (event) => {
      start = event.isPrimary && !event.button ? { x: event.x, y: event.y } : undefined;
      // A point that was dragged would tell another value.
      if (isTouch(event) || player.isStill) event.stopPropagation();
    },
    { capture: true },
  );
  surface.addEventListener("touchstart", (event) => event.stopPropagation(), {
    capture: true,
    passive: true,
  });
  surface.addEventListener(
    "wheel",
    (event) => {
      if (player.pictures.isSingle && !event.ctrlKey) event.stopPropagation();
    },
    { capture: true, passive: true },
  );

  surface.addEventListener("pointerup", (event) => {
    if (!start) return;
    const [across, down] = [event.x - start.x, event.y - start.y];
    if (distance(start, event) < CLICK_PX) {
      const item = itemAt(event, isTouch(event) ? FINGER_REACH_PX : 0);
      attention.choose(item?.key);
      // A finger cannot hover, so a tap also tells what pointing would.
      const tells = attention.details.hidden && !player.move.isOpen;
      if (isTouch(event)) attention.point(tells ? item : undefined, event);
    } else if (isTouch(event) && Math.abs(across) > Math.max(SWIPE_PX, 1.5 * Math.abs(down))) {
      player.step(across < 0 ? 1 : -1, true);
    }
    start = undefined;
  });
  surface.addEventListener("pointermove", (event) => {
    if (isTouch(event)) return;
    const item = event.buttons ? undefined : itemAt(event, 0);
    surface.style.cursor = item?.key ? "pointer" : "";
    attention.point(item, event);
  });
  surface.addEventListener("pointerleave", (event) => isTouch(event) || attention.point(undefined));
}
