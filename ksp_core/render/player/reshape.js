// A picture rearranged for a canvas that is narrower than the one it was made for.

import { contains } from "./geometry.js";
/** @import { Box, Point } from "./geometry.js" */
/** @import { Painter } from "./paint.js" */
/** @import { Frame, Picture, Text } from "./wire.js" */

const GAP = 4;
/** Enough for a sentence that wraps once. */
const SENTENCE_ROOM = 44;
const LONGEST_TAG = 130;

/**
 * With x and y swapped, so that rows become columns. Writing stays level: sentences above or below
 * the drawing stay there, and a frame's long title goes to its top.
 * @param {Picture} picture @param {Painter} painter @returns {Picture}
 */
export function transposed(picture, painter) {
  const { frames } = picture;
  const top = Math.min(picture.height, ...frames.map((frame) => frame[1]));
  const bottom = Math.max(0, ...frames.map((frame) => frame[3]));
  const over = picture.texts.filter(([, , y]) => frames.length && y < top);
  const under = picture.texts.filter(([, , y]) => frames.length && y > bottom);
  const start = over.length ? top - GAP : 0;
  const width = (under.length ? bottom + GAP : picture.height) - start;
  const [head, foot] = [over.length * SENTENCE_ROOM, under.length * SENTENCE_ROOM];
  const turn = (/** @type {number} */ x, /** @type {number} */ y) => ({
    x: y - start,
    y: x + head,
  });
  /** @param {Text[]} texts @param {number} y @returns {Text[]} */
  const stacked = (texts, y) =>
    texts.map(([text, , , , strong], line) => [
      text,
      width / 2,
      y + (line + 0.5) * SENTENCE_ROOM,
      "center",
      strong,
    ]);
  /** @param {Text} writing @returns {Text} */
  const turned = ([text, x, y, , strong]) => {
    const frame = frames.find(
      ([left, upper, right, lower]) => left <= x && x <= right && upper <= y && y <= lower,
    );
    const isTitle = frame && painter.textWidth(text, strong) > LONGEST_TAG;
    const at = isTitle ? turn(frame[0] + SENTENCE_ROOM / 2, (frame[1] + frame[3]) / 2) : turn(x, y);
    return [text, at.x, at.y, "center", strong];
  };
  const within = picture.texts.filter((text) => !over.includes(text) && !under.includes(text));
  return {
    ...picture,
    width,
    height: head + picture.width + foot,
    note: picture.turned_note ? picture.note.replace(...picture.turned_note) : picture.note,
    nodes: picture.nodes.map((node) => ({ ...node, ...turn(node.x, node.y) })),
    edges: picture.edges.map((edge) => ({
      ...edge,
      bend: -edge.bend,
      angle: 1.5 * Math.PI - edge.angle,
    })),
    regions: picture.regions.map((region) => ({
      ...region,
      rings: region.rings.map((ring) => ring.map(([x, y]) => [y - start, x + head])),
    })),
    texts: [...stacked(over, 0), ...within.map(turned), ...stacked(under, head + picture.width)],
    frames: frames.map(([left, upper, right, lower]) => [
      upper - start,
      left + head,
      lower - start,
      right + head,
    ]),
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
    const box = {
      x: (left + right) / 2,
      y: (top + bottom) / 2,
      width: right - left,
      height: bottom - top,
    };
    return { box, items: [...nodes, ...texts].filter((item) => contains(box, item)) };
  });
  const corner = { x: GAP, y: GAP };
  let [rightmost, lowest] = [0, 0];
  /** @type {Frame[]} */
  const frames = cards.map(({ box, items }) => {
    if (corner.x > GAP && corner.x + box.width + GAP > width)
      Object.assign(corner, { x: GAP, y: lowest + GAP });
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
  const line = Math.min(
    card.height,
    Math.max(...items.map(({ y, height }) => 2 * Math.abs(y - card.y) + height + GAP)),
  );
  let [start, middle] = [card.x - card.width / 2, corner.y + line / 2];
  // What stands in one column, such as a name over its color, stays together.
  const columns = [...new Set(items.map(({ x }) => Math.round(x)))].sort(
    (one, other) => one - other,
  );
  for (const column of columns.map((x) => items.filter((item) => Math.round(item.x) === x))) {
    const half = Math.max(...column.map((item) => item.width)) / 2;
    if (column[0].x + half > start + width)
      [start, middle] = [column[0].x - half - GAP, middle + line];
    for (const item of column)
      Object.assign(item, { x: item.x - start + corner.x, y: item.y - card.y + middle });
  }
  return middle + line / 2;
}
