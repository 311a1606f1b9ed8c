// A picture rearranged for a canvas that is narrower than the one it was made for.

import { contains } from "./geometry.js";
/** @import { Box, Point } from "./geometry.js" */
/** @import { Painter } from "./paint.js" */
/** @import { Frame, Picture } from "./wire.js" */

const GAP = 4;

/**
 * With x and y swapped, so that rows become columns.
 * @param {Picture} picture @returns {Picture}
 */
export function transposed(picture) {
  return {
    ...picture,
    width: picture.height,
    height: picture.width,
    note: picture.note.replaceAll(/\babove\b/g, "on the left").replaceAll(/\bbelow\b/g, "on the right"),
    nodes: picture.nodes.map((node) => ({ ...node, x: node.y, y: node.x })),
    edges: picture.edges.map((edge) => ({ ...edge, bend: -edge.bend, angle: 1.5 * Math.PI - edge.angle })),
    regions: picture.regions.map((region) => ({
      ...region,
      rings: region.rings.map((ring) => ring.map(([x, y]) => [y, x])),
    })),
    texts: picture.texts.map(([text, x, y, , strong]) => [text, y, x, "center", strong]),
    frames: picture.frames.map(([left, top, right, bottom]) => [top, left, bottom, right]),
  };
}

/**
 * With its cards in rows of this width. A card that is wider still takes several lines.
 * @param {Picture} picture @param {number} width @param {Painter} painter @returns {Picture}
 */
export function flowed(picture, width, painter) {
  const nodes = picture.nodes.map((node) => ({ ...node, ...painter.nodeSize(node, 1) }));
  const texts = picture.texts.map(([text, x, y, align, strong]) => {
    const size = { width: painter.textWidth(text, strong), height: 0 };
    return { text, strong, x: x + (align === "left" ? size.width / 2 : 0), y, ...size };
  });
  const cards = picture.frames.map(([left, top, right, bottom]) => {
    const box = { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
    return { box, items: [...nodes, ...texts].filter((item) => contains(box, item)) };
  });
  const corner = { x: GAP, y: GAP };
  let [rightmost, lowest] = [0, 0];
  /** @type {Frame[]} */
  const frames = cards.map(({ box, items }) => {
    if (corner.x > GAP && corner.x + box.width + GAP > width) Object.assign(corner, { x: GAP, y: lowest + GAP });
    const wide = Math.min(box.width, width - 2 * GAP);
    const bottom = moveCard(box, items, corner, wide);
    const left = corner.x;
    corner.x += wide + GAP;
    [rightmost, lowest] = [Math.max(rightmost, corner.x), Math.max(lowest, bottom)];
    return [left, corner.y, left + wide, bottom];
  });
  return {
    ...picture,
    width: rightmost,
    height: lowest + GAP,
    nodes,
    texts: texts.map(({ text, x, y, strong }) => [text, x, y, "center", strong]),
    frames,
  };
}

/**
 * Moves a card's items to its new top left corner, and returns where its bottom is then.
 * @param {Box} card @param {Box[]} items @param {Point} corner @param {number} width
 */
function moveCard(card, items, corner, width) {
  const line = Math.min(card.height, Math.max(...items.map(({ y, height }) => 2 * Math.abs(y - card.y) + height + GAP)));
  let [start, middle] = [card.x - card.width / 2, corner.y + line / 2];
  // What stands in one column, such as a name over its color, stays together.
  const columns = [...new Set(items.map(({ x }) => Math.round(x)))].sort((one, other) => one - other);
  for (const column of columns.map((x) => items.filter((item) => Math.round(item.x) === x))) {
    const half = Math.max(...column.map((item) => item.width)) / 2;
    if (column[0].x + half > start + width) [start, middle] = [column[0].x - half - GAP, middle + line];
    for (const item of column) Object.assign(item, { x: item.x - start + corner.x, y: item.y - card.y + middle });
  }
  return middle + line / 2;
}
