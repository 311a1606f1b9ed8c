// Which of a page's keys and clicks are meant for a player. The keys work without a click first.

import { actionFor } from "./keys.js";
/** @import { Player } from "./player.js" */

const OWNS_ITS_KEYS = `input:not([type=range], [type=checkbox]), textarea, select, canvas[tabindex],
  [contenteditable=true], [role=tab], [role=slider], [role=radio], [role=listbox], [role=dialog],
  [data-testid=stPopoverBody]`;

/** @param {Player} player @param {Set<Player>} players All on the page. @param {AbortSignal} signal */
export function listen(player, players, signal) {
  const { root, toolbar } = player;
  /** @param {KeyboardEvent} event */
  function press(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (listeningPlayer(event, [...players]) !== player || isForAControl(event, player)) return;
    const action = actionFor(event.key, player);
    if (!action) return;
    event.preventDefault();
    action(player);
  }
  /** @param {PointerEvent} event */
  function closeMenu(event) {
    const isOutside = !event.composedPath().includes(toolbar.more);
    if (player.showsMenu && isOutside) player.toggle("showsMenu");
  }
  const followFullScreen = () => document.fullscreenElement || player.present(false);
  document.addEventListener("keydown", press, { signal });
  document.addEventListener("pointerdown", closeMenu, { signal, capture: true });
  document.addEventListener("fullscreenchange", followFullScreen, { signal });

  // After a click the keys should step this player, not press that control again.
  const takeKeys = () => root.focus({ preventScroll: true });
  root.addEventListener("click", ({ detail, target }) => {
    if (detail && target instanceof Element && target.closest("button, .view")) takeKeys();
  });
  root.addEventListener("change", () => root.querySelector("select:hover") && takeKeys());
}

/**
 * Of several players on a page, the keys go to the one in sight that has the focus, or else to the
 * one that shows most of itself. One that is mostly scrolled away leaves the keys to the page.
 * @param {KeyboardEvent} event @param {Player[]} players
 */
function listeningPlayer(event, players) {
  const candidates = players.map((player) => {
    const { top, bottom, height } = player.root.getBoundingClientRect();
    const shown =
      (Math.min(bottom, innerHeight) - Math.max(top, 0)) / Math.min(height, innerHeight);
    return { player, shown, hasFocus: event.composedPath().includes(player.root) };
  });
  const inSight = candidates.filter(({ shown, hasFocus }) => shown > (hasFocus ? 0 : 0.5));
  inSight.sort(
    (one, other) => Number(other.hasFocus) - Number(one.hasFocus) || other.shown - one.shown,
  );
  return inSight.at(0)?.player;
}

/** @param {KeyboardEvent} event @param {Player} player */
function isForAControl(event, player) {
  const path = event.composedPath().filter((node) => node instanceof Element);
  const focused = path[0] ?? document.body;
  // A clicker must work after a number was typed; a one-line field has no use for these keys.
  const isClicker =
    event.key.startsWith("Page") && focused.matches("input:not([aria-expanded=true])");
  if (!isClicker && path.some((node) => node.matches(OWNS_ITS_KEYS))) return true;
  if (focused.matches("input[type=range]") && !path.includes(player.root)) return true;
  if (event.key === " " && focused.matches("button, summary, [type=checkbox]")) return true;
  const scrolls = /^(Arrow(Up|Down)|Page)/.test(event.key);
  const overflows = focused.scrollHeight > focused.clientHeight;
  return scrolls && overflows && focused.matches(".tables, .details, .caption");
}
