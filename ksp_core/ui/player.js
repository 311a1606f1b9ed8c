// Mounts the player in a Streamlit component. This runs again whenever the data or the theme
// changes, so the player lives on the host element.

const REPORT_AFTER_MS = 300;
const LEAST_HEIGHT = 430;
const PAGE_MARGIN = 8;
const CLICKS_REPORTED = 50;
const ASKS_ROOM = "ksp-asks-room";

export default async function mount({ data, parentElement, setStateValue, setTriggerValue }) {
  const { host } = parentElement;
  host.latest = data;
  if (!globalThis.KspPlayer) {
    await new Promise((ready) => addEventListener("ksp-player-ready", ready, { once: true }));
    if (host.latest !== data) return;
  }
  if (!parentElement.contains(host.player?.root ?? null)) create(host, parentElement);
  const { player } = host;
  fitHeight(host);

  player.hooks = {
    onMove(index) {
      clearTimeout(host.report);
      const report = () => host.isConnected && setStateValue("position", [data.visit, index]);
      host.report = setTimeout(report, REPORT_AFTER_MS);
    },
    onPick: !data.picks ? undefined : (key) => {
      const time = Math.max(Date.now(), (host.clicks.at(-1)?.[0] ?? 0) + 1);
      host.clicks = [...host.clicks, [time, key]].slice(-CLICKS_REPORTED);
      setStateValue("clicks", host.clicks);
    },
    onAsk: (asks) => sessionStorage.setItem(ASKS_ROOM, asks),
    canTurn: (direction) => data.turns.includes(direction),
    onTurn(direction) {
      clearTimeout(host.report);
      setTriggerValue("turn", direction);
    },
  };

  if (host.visit === data.visit) return player.setTheme(isDark(host));
  host.visit = data.visit;
  clearTimeout(host.report);
  player.load(data.board, data.opening, isDark(host));
  // A menu that was just used would keep the arrow keys to itself.
  if (document.activeElement?.matches("[role=combobox][aria-expanded=false]")) {
    player.root.focus({ preventScroll: true });
  }
}

function create(host, parent) {
  for (const other of KspPlayer.mounted) if (!other.root.isConnected) other.destroy();
  Object.assign(host, { player: new KspPlayer(parent), clicks: [], visit: undefined });
  host.player.asksRoom = sessionStorage.getItem(ASKS_ROOM) === "true";
  const page = new ResizeObserver(() => {
    if (host.isConnected) requestAnimationFrame(() => fitHeight(host));
    else page.disconnect();
  });
  page.observe(host.closest("[data-testid=stMainBlockContainer]"));
  page.observe(host.closest("[data-testid=stMain]"));
}

function fitHeight(host) {
  const scrolled = host.closest("[data-testid=stMain]")?.scrollTop ?? 0;
  const left = innerHeight - host.getBoundingClientRect().top - scrolled - PAGE_MARGIN;
  const height = host.latest.height ?? Math.max(LEAST_HEIGHT, Math.floor(left));
  host.style.setProperty("--player-height", `${height}px`);
}

function isDark(host) {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = getComputedStyle(host).getPropertyValue("--st-background-color");
  context.fillRect(0, 0, 1, 1);
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  return red + green + blue < 384;
}
