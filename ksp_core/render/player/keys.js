// The keys, and the list of them that "?" shows. They work without a click first.

// Each entry: how to write the keys, what they do, and the action for each `event.key`.
const MOVING_KEYS = [
  ["← →", "Back or forward a whole step", {
    ArrowLeft: (player) => player.step(-1, false),
    ArrowRight: (player) => player.step(1, false),
  }],
  ["↑ ↓, Page Up, Page Down", "Back or forward one beat", {
    ArrowUp: (player) => player.step(-1, true),
    ArrowDown: (player) => player.step(1, true),
    PageUp: (player) => player.step(-1, true),
    PageDown: (player) => player.step(1, true),
  }],
  ["Home, End", "To the start or the end", {
    Home: (player) => player.jump(0),
    End: (player) => player.jump(player.lastLanding),
  }],
  ["Space", "Play or pause", { " ": (player) => player.play(!player.playing) }],
  ["A", "Ask the room: pause before each answer", { a: (player) => player.toggle("asksRoom") }],
];
const VIEWING_KEYS = [
  ["F", "Present in full screen, or leave it", { f: (player) => player.present(!player.presenting) }],
  ["1 to 9, 0", "One picture alone; all pictures", Object.fromEntries(
    [..."0123456789"].map((digit) => [digit, (player) => player.showAlone(player.slots[digit - 1])]),
  )],
  ["+ −", "Larger or smaller text", {
    "+": (player) => player.scaleText(1),
    "=": (player) => player.scaleText(1),
    "-": (player) => player.scaleText(-1),
  }],
  ["T", "Tables in place of pictures", { t: (player) => player.toggle("showsTables") }],
  ["Z", "Undo zooming and dragging", { z: (player) => player.resetViews() }],
  ["?", "This list", { "?": (player) => player.toggle("showsKeys") }],
  ["Esc", "Close what is open", { Escape: (player) => player.escape() }],
];

const OWNS_ITS_KEYS =
  "input:not([type=range], [type=checkbox]), textarea, select, [contenteditable=true], canvas[tabindex], " +
  "[role=tab], [role=slider], [role=radio], [role=listbox], [role=dialog], [data-testid=stPopoverBody]";

function actionFor(event, player) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const path = event.composedPath().filter((node) => node instanceof Element);
  const focused = path[0];
  // A clicker must work after a number was typed; a one-line field has no use for these keys.
  const isClicker = event.key.startsWith("Page") && focused?.matches("input:not([aria-expanded=true])");
  if (!isClicker && path.some((node) => node.matches(OWNS_ITS_KEYS))) return undefined;
  if (focused?.matches("input[type=range]") && !path.includes(player.root)) return undefined;
  if (event.key === " " && focused?.matches("button, summary, [type=checkbox]")) return undefined;
  const scrolls = /^(Arrow(Up|Down)|Page)/.test(event.key);
  if (scrolls && focused?.matches(".tables, .details, .caption")) return undefined;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const entries = player.board.scenes.length > 1 ? [...MOVING_KEYS, ...VIEWING_KEYS] : VIEWING_KEYS;
  return entries.map(([, , actions]) => lookUp(actions, key)).find(Boolean);
}

function keyList() {
  const rows = [...MOVING_KEYS, ...VIEWING_KEYS].map(([keys, effect]) => [keys, effect]);
  return table("Keys", ["Key", "Effect"], rows);
}
