// What a player has really painted, in window pixels, for tests. `x` and `y` are centers.

import { boxInWindow, inWindow } from "./geometry.js";
/** @import { Box } from "./geometry.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */
/** @import { Item } from "./wire.js" */

/** @param {Set<Player>} players */
export function drawnByFirst(players) {
  const top = (/** @type {Player} */ { root }) => root.getBoundingClientRect().top;
  const shown = [...players].filter(({ root }) => root.clientWidth);
  if (!shown.length) return null;
  const [{ index, board, pictures }] = shown.sort((one, other) => top(one) - top(other));
  return {
    beat: index,
    beats: board.scenes.length,
    moving: pictures.motion.isRunning,
    pictures: pictures.inSight.flatMap(drawnIn),
  };
}

/** @param {Panel} panel */
function drawnIn({ slot, view: { painting, sight, element } }) {
  if (!painting || !sight || !element.clientWidth) return [];
  const { camera } = sight;
  /** @template {Item} T @param {{item: T, box: Box, shining: boolean}} painted */
  const told = ({ item, box, shining }) => ({ ...item, ...boxInWindow(camera, box), shining });
  return {
    slot,
    title: painting.layout.picture.title,
    note: painting.layout.picture.note,
    box: element.getBoundingClientRect().toJSON(),
    scale: camera.scale,
    label_px: painting.layout.labelPx * camera.scale,
    sidestep_px: painting.layout.sidestep,
    nodes: painting.nodes.filter(({ item }) => item.label).map(told),
    dots: painting.nodes.filter(({ item }) => !item.label).map(told),
    edges: painting.edges.map(told),
    regions: painting.regions.map((region) => ({
      ...told(region),
      rings: region.rings.map((ring) => ring.map((point) => inWindow(camera, point))),
    })),
    texts: painting.writings.map(({ lines, box }) => ({
      label: lines.join(" "),
      ...boxInWindow(camera, box),
    })),
  };
}
