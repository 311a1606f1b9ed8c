// Choosing a layout: which way up, turned or wrapped, how tall a canvas, and how large the labels.

import { boxAround, contains, toCenter } from "./geometry.js";
import { Layout, stretchFor } from "./layout.js";
import { nodeSize, SIZES, textWidth } from "./style.js";
/** @import { Box, Point, Size } from "./geometry.js" */
/** @import { Frame, Picture } from "./wire.js" */

/** @typedef {Size & {grows: boolean}} Room A canvas that `grows` may be taller than `height`. */

const SMALLEST_LABEL_PX = 12;
const COMFORTABLE_UNIT = 1.16;
const UPRIGHT_BELOW_PX = 560;
/** How far labels may step aside, and how much taller a canvas may be: the least harm first. */
const CONCESSIONS = [
  { leeway: 3, growths: [1, 1.2, 1.45, 1.75, 2.1] },
  { leeway: 18, growths: [1, 1.2, 1.45, 1.75, 2.1] },
  { leeway: Infinity, growths: [1.45, 2.1, 3.2, 5] },
];

const GAP = 4;

/**
 * The first layout in which all labels are clear of each other, if there is one.
 * @param {Picture} picture @param {Room} room @param {number} textScale
 */
export function fit(picture, room, textScale) {
  const ways = waysUp(picture, room);
  // An upright picture was made for this room, and should not grow for the sake of a few pixels.
  for (const { leeway, growths } of CONCESSIONS.slice(room.grows && !picture.upright ? 0 : 1)) {
    for (const way of ways) {
      for (const growth of room.grows && !way.rigid ? growths : [1]) {
        const canvas = {
          width: room.width,
          height: Math.round(heightFor(way, picture, room) * growth),
        };
        const layout = largest(way, canvas, textScale, leeway);
        if (layout.isClear) return layout;
      }
    }
  }
  return largest(ways[0], room, textScale, Infinity);
}

/**
 * @param {Picture} picture @param {Room} room
 * @returns {Picture[]} The best first.
 */
function waysUp(picture, room) {
  const { upright, width, height, frames, regions, texts } = picture;
  const most = (room.width * SIZES.LABEL_SIZE) / SMALLEST_LABEL_PX;
  if (picture.flows && frames.length && width > most) {
    return room.grows
      ? [{ ...flowed(picture, most), rigid: true }]
      : [flowed(picture, most), picture];
  }
  const isPhone = room.grows && room.width < UPRIGHT_BELOW_PX;
  if (upright && isPhone) return [upright];
  // A wide canvas would squash upright outlines flat.
  if (upright) return regions.length ? [picture] : [picture, upright];
  const isTooWide = isPhone && width > Math.max(height, room.width);
  // Writing, frames and outlines were made for one way up.
  const isGraph = !picture.flows && !texts.length && !frames.length && !regions.length;
  return [isTooWide && isGraph ? transposed(picture) : picture];
}

/** @param {Picture} way @param {Picture} picture What `way` was made from. @param {Room} room */
function heightFor(way, picture, room) {
  if (!room.grows) return room.height;
  const inProportion = (way.height * room.width) / way.width;
  if (way.rigid) return Math.min(inProportion, Math.max(room.height, way.height));
  return Math.max(room.height, way === picture.upright ? Math.min(way.height, inProportion) : 0);
}

/**
 * With the largest labels that need not step aside, or else with the smallest.
 * @param {Picture} picture @param {Size} canvas @param {number} textScale @param {number} leeway
 */
function largest(picture, canvas, textScale, leeway) {
  const { LABEL_SIZE } = SIZES;
  const stretch = stretchFor(picture, canvas, SMALLEST_LABEL_PX / LABEL_SIZE);
  const { x, y } = stretch;
  // Outlines were drawn around labels of their own scale. Elsewhere, larger ones may have room.
  let unit = Math.max(Math.sqrt(x * y), picture.regions.length ? 0 : COMFORTABLE_UNIT) * textScale;
  if (picture.texts.length || picture.frames.length) unit = Math.min(unit, x * 1.1, y * 1.25);
  let [fitting, tooLarge] = [SMALLEST_LABEL_PX, Math.floor(unit * LABEL_SIZE) + 1];
  let best;
  while (tooLarge - fitting > 1) {
    const px = Math.ceil((fitting + tooLarge) / 2);
    // A world has margins of its own, and must hold still while names come and go on it.
    const roomier = picture.regions.length ? stretch : stretchFor(picture, canvas, px / LABEL_SIZE);
    const layout = new Layout(picture, canvas, roomier, px, 0);
    if (layout.isClear && layout.showsLines) [fitting, best] = [px, layout];
    else tooLarge = px;
  }
  return best ?? new Layout(picture, canvas, stretch, SMALLEST_LABEL_PX, leeway);
}

/** With x and y swapped, so that rows become columns. @param {Picture} picture @returns {Picture} */
function transposed(picture) {
  return {
    ...picture,
    width: picture.height,
    height: picture.width,
    note: picture.turned_note ? picture.note.replace(...picture.turned_note) : picture.note,
    nodes: picture.nodes.map((node) => ({ ...node, x: node.y, y: node.x })),
    edges: picture.edges.map((edge) => ({
      ...edge,
      bend: -edge.bend,
      angle: 1.5 * Math.PI - edge.angle,
    })),
  };
}

/**
 * With its cards in rows of this width. A card that is wider still takes several lines.
 * @param {Picture} picture @param {number} width @returns {Picture}
 */
function flowed(picture, width) {
  const nodes = picture.nodes.map((node) => ({ ...node, ...nodeSize(node, 1) }));
  const texts = picture.texts.map(([text, x, y, align, strong]) => {
    const size = { width: textWidth(text, strong), height: 0 };
    return { text, strong, x: x + toCenter(align, size.width), y, ...size };
  });
  const cards = picture.frames
    .map(boxAround)
    .map((box) => ({ box, items: [...nodes, ...texts].filter((item) => contains(box, item)) }));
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
