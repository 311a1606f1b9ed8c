// The mouse and the finger on a picture. A finger taps and swipes; scrolling and pinching stay the
// page's own, so vis-network never hears of a touch.

import { distance } from "./geometry.js";
/** @import { Point } from "./geometry.js" */
/** @import { Player } from "./player.js" */
/** @import { Item } from "./wire.js" */

const CLICK_PX = 8;
const SWIPE_PX = 40;
const FINGER_REACH_PX = 10;

/**
 * @param {HTMLElement} surface @param {Player} player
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
      if (isTouch(event)) event.stopPropagation();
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
