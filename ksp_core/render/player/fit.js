// Choosing a layout: which way up, how tall a canvas, and how large the labels.

import { Layout, stretchFor } from "./layout.js";
import { flowed, transposed } from "./reshape.js";
/** @import { Size } from "./geometry.js" */
/** @import { Painter } from "./paint.js" */
/** @import { Picture } from "./wire.js" */

/** @typedef {Size & {grows: boolean}} Room A canvas that `grows` may be taller than `height`. */

const SMALLEST_LABEL_PX = 12;
const COMFORTABLE_UNIT = 1.16;
const UPRIGHT_BELOW_PX = 560;
/** Framed groups that would be squeezed to less than this share of their width are turned. */
const MOST_SQUEEZE = 0.75;
/** How far labels may step aside, and how much taller a canvas may be: the least harm first. */
const CONCESSIONS = [
  { leeway: 3, growths: [1, 1.2, 1.45, 1.75, 2.1] },
  { leeway: 18, growths: [1, 1.2, 1.45, 1.75, 2.1] },
  { leeway: Infinity, growths: [1.45, 2.1, 3.2, 5] },
];

/**
 * The first layout in which all labels are clear of each other, if there is one.
 * @param {Picture} picture @param {Room} room @param {Painter} painter @param {number} textScale
 */
export function fit(picture, room, painter, textScale) {
  const ways = waysUp(picture, room, painter);
  // An upright picture was made for this room, and should not grow for the sake of a few pixels.
  for (const { leeway, growths } of CONCESSIONS.slice(room.grows && !picture.upright ? 0 : 1)) {
    for (const way of ways) {
      for (const growth of room.grows && !way.rigid ? growths : [1]) {
        const canvas = {
          width: room.width,
          height: Math.round(heightFor(way, picture, room) * growth),
        };
        const layout = largest(way, canvas, painter, textScale, leeway);
        if (layout.isClear) return layout;
      }
    }
  }
  return largest(ways[0], room, painter, textScale, Infinity);
}

/**
 * @param {Picture} picture @param {Room} room @param {Painter} painter
 * @returns {Picture[]} The best first.
 */
function waysUp(picture, room, painter) {
  const { upright, width, height, frames, regions } = picture;
  const most = (room.width * painter.sizes.LABEL_SIZE) / SMALLEST_LABEL_PX;
  if (picture.flows && frames.length && width > most) {
    return room.grows
      ? [{ ...flowed(picture, most, painter), rigid: true }]
      : [flowed(picture, most, painter), picture];
  }
  const isPhone = room.grows && room.width < UPRIGHT_BELOW_PX;
  if (upright && isPhone) return [upright];
  // A wide canvas would squash upright outlines flat.
  if (upright) return regions.length ? [picture] : [picture, upright];
  const isTooWide = isPhone && width > Math.max(height, room.width);
  return isTooWide && !picture.flows ? turnedWays(picture, most, painter) : [picture];
}

/** @param {Picture} picture @param {number} most The width that fits. @param {Painter} painter */
function turnedWays(picture, most, painter) {
  const { width, frames, texts, regions } = picture;
  const isSqueezed = frames.length > 0 && most < width * MOST_SQUEEZE;
  // Loose writing and outlines were made for one way up, so they turn only if nothing else helps.
  const turnsWell = !regions.length && (!texts.length || isSqueezed);
  return [...(turnsWell ? [] : [picture]), transposed(picture, painter)];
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
 * @param {Picture} picture @param {Size} canvas @param {Painter} painter @param {number} textScale
 * @param {number} leeway
 */
function largest(picture, canvas, painter, textScale, leeway) {
  const { LABEL_SIZE } = painter.sizes;
  const stretch = stretchFor(picture, canvas, painter, SMALLEST_LABEL_PX / LABEL_SIZE);
  const { x, y } = stretch;
  // Outlines were drawn around labels of their own scale. Elsewhere, larger ones may have room.
  let unit = Math.max(Math.sqrt(x * y), picture.regions.length ? 0 : COMFORTABLE_UNIT) * textScale;
  if (picture.texts.length || picture.frames.length) unit = Math.min(unit, x * 1.1, y * 1.25);
  let [fitting, tooLarge] = [SMALLEST_LABEL_PX, Math.floor(unit * LABEL_SIZE) + 1];
  let best;
  while (tooLarge - fitting > 1) {
    const px = Math.ceil((fitting + tooLarge) / 2);
    // A world has margins of its own, and must hold still while names come and go on it.
    const roomier = picture.regions.length
      ? stretch
      : stretchFor(picture, canvas, painter, px / LABEL_SIZE);
    const layout = new Layout(picture, canvas, roomier, painter, px, 0);
    if (layout.isClear && layout.showsLines) [fitting, best] = [px, layout];
    else tooLarge = px;
  }
  return best ?? new Layout(picture, canvas, stretch, painter, SMALLEST_LABEL_PX, leeway);
}
