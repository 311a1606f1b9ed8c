// A picture as tables, for screen readers, the keyboard, and pictures too dense to read.

import { button, table } from "./dom.js";
import { meaningOf, tipOf } from "./wire.js";
/** @import { Player } from "./player.js" */
/** @import { Item, Picture } from "./wire.js" */

/** @param {Picture} picture @param {Player} player */
export function pictureTables(picture, { board, attention }) {
  const names = new Map(picture.nodes.map((node) => [node.id, node.label]));
  /** @param {Item} item @param {string} label */
  const name = (item, label) =>
    item.key && label
      ? button(label, () => attention.choose(item.key), { "data-item": item.id })
      : label;
  /** @param {"node" | "edge"} kind @param {Item} item */
  const about = (kind, item) => [
    meaningOf(board, kind, item.role) + (item.lit ? ", ringed" : ""),
    tipOf(board, item),
  ];
  const nodes = picture.nodes.map((node) => [name(node, node.label), ...about("node", node)]);
  const regions = picture.regions
    .filter((region) => region.key)
    .map((region) => [name(region, region.key ?? ""), ...about("node", region)]);
  const edges = picture.edges.map((edge) => [
    `${names.get(edge.from)} ${edge.arrow ? "→" : "–"} ${names.get(edge.to)}`,
    name(edge, edge.label),
    ...about("edge", edge),
  ]);
  return [
    table(`${picture.title}: nodes`, ["Name", "Role", "About"], nodes),
    table(`${picture.title}: outlines`, ["Name", "Role", "About"], regions),
    table(`${picture.title}: lines`, ["Between", "Name", "Role", "About"], edges),
    table(
      `${picture.title}: writing`,
      ["Text"],
      picture.texts.map(([text]) => [text]),
    ),
  ];
}
