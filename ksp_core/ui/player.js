// Mounts the player in a Streamlit component. This runs again whenever the data or the theme
// changes, so what must last is kept on the host element.

import { isDark, Reporter, roomBelow, watchRoom } from "./streamlit_adapter/adapter.js";
/** @import { Component } from "./streamlit_adapter/adapter.js" */
/** @import { Advice } from "../render/player/move.js" */
/** @import { Hooks } from "../render/player/player.js" */

/**
 * @typedef {{board: string, visit: number, opening: number, hears: string[],
 *   buttons: string[], lessons: number[], advice: Advice | null,
 *   turns: number[]}} Data What player.py sends.
 * @typedef {HTMLElement & {latest: Data, player?: KspPlayer, visit?: number, reporter?: Reporter,
 *   clicks?: [time: number, key: string][]}} Host
 */

const LEAST_HEIGHT = 430;
const PAGE_MARGIN = 8;
const CLICKS_REPORTED = 50;

const ASKS_ROOM = "ksp-asks-room";

/** @param {Component<Data>} component */
export default async function mount(component) {
  const { data, parentElement } = component;
  const host = /** @type {Host} */ (parentElement.host);
  host.latest = data;
  if (!globalThis.KspPlayer) {
    await new Promise((ready) => addEventListener("ksp-player-ready", ready, { once: true }));
    if (host.latest !== data) return;
  }
  fitHeight(host);
  const dark = isDark(host);
  const isNew = host.visit !== data.visit;
  host.visit = data.visit;
  host.reporter ??= new Reporter(host);
  if (isNew) host.reporter.cancel();

  if (!host.player || !parentElement.contains(host.player.root)) {
    const asksRoom = sessionStorage.getItem(ASKS_ROOM) === "true";
    host.player = new KspPlayer(parentElement, data.board, { index: data.opening, dark, asksRoom });
    watchRoom(host, () => fitHeight(host));
  } else if (isNew) host.player.load(data.board, data.opening, dark);
  else host.player.setTheme(dark);
  host.player.hooks = hooksFor(host, component);
  host.player.toolbar.render();
  host.player.moveBar.render();
  if (data.advice) host.player.move.advise(data.advice);

  // A menu that was just used would keep the arrow keys to itself.
  const isMenu = document.activeElement?.matches("[role=combobox][aria-expanded=false]");
  if (isNew && isMenu && !host.player.isStill) {
    host.player.root.focus({ preventScroll: true });
  }
}

/** @param {Host} host @param {Component<Data>} component @returns {Hooks} */
function hooksFor(host, { data, setStateValue, setTriggerValue }) {
  /** @param {string} key */
  function onClick(key) {
    const clicks = host.clicks ?? [];
    clicks.push([Math.max(Date.now(), (clicks.at(-1)?.[0] ?? 0) + 1), key]);
    host.clicks = clicks.slice(-CLICKS_REPORTED);
    setStateValue("clicks", [...host.clicks]);
  }
  // With the time, a report differs from the last even if the pick does not.
  const here = (/** @type {string[]} */ words) => [
    data.visit,
    host.player?.index,
    words,
    Date.now(),
  ];
  /** @param {string} event @param {string[]} words */
  function go(event, words) {
    host.reporter?.cancel();
    setTriggerValue(event, here(words));
  }
  /** @param {string} event @param {number[]} directions */
  const ways = (event, directions) =>
    Object.fromEntries(directions.map((way) => [way, () => go(event, [String(way)])]));
  return {
    onMove(index) {
      host.reporter?.soon(() => host.isConnected && setStateValue("position", [data.visit, index]));
    },
    onClick: data.hears.includes("click") ? onClick : undefined,
    onPick: data.hears.includes("pick")
      ? (picked) => setStateValue("pick", here(picked))
      : undefined,
    onVerdict: data.hears.includes("check") ? ({ picked }) => go("check", picked) : undefined,
    onApply: data.hears.includes("apply") ? (picked) => go("apply", picked) : undefined,
    buttons: Object.fromEntries(data.buttons.map((text) => [text, () => go("press", [text])])),
    lessons: ways("lesson", data.lessons),
    onAsk: (asks) => sessionStorage.setItem(ASKS_ROOM, String(asks)),
    turns: ways("turn", data.turns),
  };
}

/** @param {Host} host */
function fitHeight(host) {
  const height = Math.max(LEAST_HEIGHT, Math.floor(roomBelow(host) - PAGE_MARGIN));
  host.style.setProperty("--player-height", `${height}px`);
}
