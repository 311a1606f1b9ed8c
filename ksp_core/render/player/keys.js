// The keys, and the list of them in the menu. They work without a click first.

import { table } from "./dom.js";
import { NEXT_LESSON, PREVIOUS_LESSON } from "./heading.js";
import { lookUp } from "./wire.js";
/** @import { Player } from "./player.js" */

/**
 * @typedef {(player: Player) => void} Action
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
      End: (player) => player.jump(player.playback.lastLanding),
    },
  ],
  ["Space", "Play or pause", { " ": ({ playback }) => playback.play(!playback.playing) }],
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
const VIEWING_KEYS = [
  [
    "F",
    "Present in full screen, or leave it",
    { f: (player) => player.present(!player.presenting) },
  ],
  [
    "K, L",
    "The previous or next lesson, in the app’s explorer",
    {
      k: ({ hooks }) => hooks.buttons?.[PREVIOUS_LESSON]?.(),
      l: ({ hooks }) => hooks.buttons?.[NEXT_LESSON]?.(),
    },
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
  ["?", "This menu", { "?": (player) => player.toggle("showsMenu") }],
  ["Esc", "Close what is open", { Escape: (player) => player.escape() }],
];

const OWNS_ITS_KEYS = `input:not([type=range], [type=checkbox]), textarea, select, canvas[tabindex],
  [contenteditable=true], [role=tab], [role=slider], [role=radio], [role=listbox], [role=dialog],
  [data-testid=stPopoverBody]`;

/**
 * Of several players on a page, the keys go to the one in sight that has the focus, or else to the
 * one that shows most of itself. One that is mostly scrolled away leaves the keys to the page.
 * @param {KeyboardEvent} event @param {Player[]} players
 */
export function listeningPlayer(event, players) {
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
export function actionFor(event, player) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  if (isForAControl(event, player)) return undefined;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const entries = [
    ...(player.board.scenes.length > 1 ? MOVING_KEYS : []),
    ...(player.scene.position ? PICKING_KEYS : []),
    ...(player.board.seeks.length ? SEEKING_KEYS : []),
    ...VIEWING_KEYS,
  ];
  return entries.map(([, , actions]) => lookUp(actions, key)).find(Boolean);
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

/** @param {boolean} seeks Whether the storyboard has anything to run to. */
export function keyList(seeks) {
  const entries = [...MOVING_KEYS, ...(seeks ? SEEKING_KEYS : PICKING_KEYS), ...VIEWING_KEYS];
  const rows = entries.map(([keys, effect]) => [keys, effect]);
  return table("Keys", ["Key", "Effect"], rows);
}
