// What each key does, and which player on a page it is meant for. Keys work without a click first.

import { table } from "./dom.js";
import { lookUp } from "./wire.js";

/**
 * @typedef {(player: KspPlayer) => void} Action
 * @typedef {[keys: string, effect: string, actions: Record<string, Action>]} Entry
 *   How to write the keys, what they do, and the action for each `event.key`.
 */

/** @type {Entry[]} */
const MOVING_KEYS = [
  [
    "← →",
    "Back or forward a whole step",
    {
      ArrowLeft: (player) => player.step(-1, false),
      ArrowRight: (player) => player.step(1, false),
    },
  ],
  [
    "↑ ↓, Page Up, Page Down",
    "Back or forward one beat",
    {
      ArrowUp: (player) => player.step(-1, true),
      ArrowDown: (player) => player.step(1, true),
      PageUp: (player) => player.step(-1, true),
      PageDown: (player) => player.step(1, true),
    },
  ],
  [
    "Home, End",
    "To the start or the end",
    {
      Home: (player) => player.jump(0),
      End: (player) => player.jump(player.playback.lastMain),
    },
  ],
  ["Space", "Play or pause", { " ": ({ playback }) => playback.toggle() }],
  ["A", "Ask the room: pause before each answer", { a: (player) => player.toggle("asksRoom") }],
];
/** @type {Entry[]} */
const PICKING_KEYS = [
  [
    "M",
    "Your move: choose sets with ← → and Space",
    {
      m: (player) => {
        player.move.toggle();
        player.moveBar.focus();
      },
    },
  ],
  ["G", "Go: apply the move, or check the answer", { g: (player) => player.move.go() }],
];
/** @type {Entry[]} */
const SEEKING_KEYS = [
  ["O", "Step over this, and all that grows from it", { o: ({ seeker }) => seeker.stepOver() }],
  [
    "N, P",
    "Run to the next or previous one of the chosen kind",
    { n: ({ seeker }) => seeker.run(1), p: ({ seeker }) => seeker.run(-1) },
  ],
];
/** @type {Entry[]} */
const LESSON_KEYS = [
  [
    "K, L",
    "The previous or next lesson",
    {
      k: ({ hooks }) => hooks.lessons?.[-1]?.(),
      l: ({ hooks }) => hooks.lessons?.[1]?.(),
    },
  ],
];
/** @type {Entry[]} */
const VIEWING_KEYS = [
  [
    "F",
    "Present in full screen, or leave it",
    { f: (player) => player.present(!player.presenting) },
  ],
  [
    "1 to 9, 0",
    "One picture alone; all pictures",
    Object.fromEntries(
      [..."0123456789"].map((digit) => [
        digit,
        (player) => player.showAlone(player.pictures.slots[Number(digit) - 1]),
      ]),
    ),
  ],
  [
    "+ −",
    "Larger or smaller text",
    {
      "+": (player) => player.scaleText(1),
      "=": (player) => player.scaleText(1),
      "-": (player) => player.scaleText(-1),
    },
  ],
  ["T", "Tables in place of pictures", { t: (player) => player.toggle("showsTables") }],
  ["Z", "Undo zooming and dragging", { z: (player) => player.resetViews() }],
  ["?", "This menu", { "?": ({ toolbar }) => toolbar.toggleMenu() }],
  ["Esc", "Close what is open", { Escape: (player) => player.escape() }],
];

const OWNS_ITS_KEYS = `input:not([type=range], [type=checkbox]), textarea, select, canvas[tabindex],
  [contenteditable=true], [role=tab], [role=slider], [role=radio], [role=listbox], [role=dialog]`;

/** Those that work here and now. @param {KspPlayer} player */
function entriesFor({ board, scene, hooks }) {
  const hasLessons = hooks.lessons?.[-1] || hooks.lessons?.[1];
  return [
    ...(board.scenes.length > 1 ? MOVING_KEYS : []),
    ...(scene.position ? PICKING_KEYS : []),
    ...(board.seeks.length ? SEEKING_KEYS : []),
    ...(hasLessons ? LESSON_KEYS : []),
    ...VIEWING_KEYS,
  ];
}

/** @param {string} key An `event.key`. @param {KspPlayer} player */
function actionFor(key, player) {
  const name = key.length === 1 ? key.toLowerCase() : key;
  return entriesFor(player)
    .map(([, , actions]) => lookUp(actions, name))
    .find(Boolean);
}

/** @param {KspPlayer} player */
export function keyList(player) {
  const rows = entriesFor(player).map(([keys, effect]) => [keys, effect]);
  return table("Keys", ["Key", "Effect"], rows);
}

/** @param {KspPlayer} player @param {Set<KspPlayer>} players All on the page. @param {AbortSignal} signal */
export function listen(player, players, signal) {
  const { root, toolbar } = player;
  /** @param {KeyboardEvent} event */
  function press(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const playing = [...players].filter((one) => !one.isStill);
    if (listeningPlayer(event, playing) !== player || isForAControl(event, player)) return;
    const action = actionFor(event.key, player);
    if (!action) return;
    event.preventDefault();
    action(player);
  }
  /** @param {PointerEvent} event */
  function closeMenu(event) {
    if (!event.composedPath().includes(toolbar.more)) toolbar.toggleMenu(false);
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
 * @param {KeyboardEvent} event @param {KspPlayer[]} players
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

/** @param {KeyboardEvent} event @param {KspPlayer} player */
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
