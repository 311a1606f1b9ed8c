// What each key does, and the list of them in the menu.

import { table } from "./dom.js";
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
      End: (player) => player.jump(player.playback.lastMain),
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
  ["?", "This menu", { "?": (player) => player.toggle("showsMenu") }],
  ["Esc", "Close what is open", { Escape: (player) => player.escape() }],
];

/** Those that work here and now. @param {Player} player */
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

/** @param {string} key An `event.key`. @param {Player} player */
export function actionFor(key, player) {
  const name = key.length === 1 ? key.toLowerCase() : key;
  return entriesFor(player)
    .map(([, , actions]) => lookUp(actions, name))
    .find(Boolean);
}

/** @param {Player} player */
export function keyList(player) {
  const rows = entriesFor(player).map(([keys, effect]) => [keys, effect]);
  return table("Keys", ["Key", "Effect"], rows);
}
