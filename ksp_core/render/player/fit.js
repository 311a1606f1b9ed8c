// Choosing a layout: which way up, how tall a canvas, and how large the labels.

import { Layout, stretchFor } from "./layout.js";
import { flowed, transposed } from "./reshape.js";
/** @import { Size } from "./geometry.js" */
/** @import { Painter } from "./paint.js" */
/** @import { Picture } from "./wire.js" */

/** @typedef {Size & {grows: boolean}} Room A canvas that `grows` may be taller than `height`. */

const SMALLEST_LABEL_PX = 12;
const UPRIGHT_BELOW_PX = 560;
/** A label that steps aside by no more than this still reads as being in its place. */
const SLIGHT_LEEWAY = 13;
const GROWTHS = [1, 1.2, 1.45, 1.75, 2.1, 2.6, 3.2];

/**
 * The first of these that is clear: as drawn, with labels a little aside, on a taller canvas, the
 * other way up, and with labels wherever there is room.
 * @param {Picture} picture @param {Room} room @param {Painter} painter @param {number} textScale
 */
export function fit(picture, room, painter, textScale) {
  const ways = waysUp(picture, room, painter);
  /** @type {Layout[]} */
  const tried = [];
  for (const leeway of [SLIGHT_LEEWAY, Infinity]) {
    for (const way of ways) {
      for (const canvas of canvasesFor(way, room)) {
        const layout = largest(way, canvas, painter, textScale, leeway);
        if (layout.isClear) return layout;
        if (leeway === Infinity) tried.push(layout);
      }
    }
  }
  return tried[0];
}

/** @param {Picture} picture @param {Room} room @param {Painter} painter @returns {Picture[]} The best first. */
function waysUp(picture, room, painter) {
  const { upright, width, height } = picture;
  const most = (room.width * painter.sizes.LABEL_SIZE) / SMALLEST_LABEL_PX;
  if (picture.flows && picture.frames.length && width > most) return [flowed(picture, most, painter), picture];
  const isPhone = room.grows && room.width < UPRIGHT_BELOW_PX;
  if (upright) return isPhone ? [upright] : [picture, upright];
  if (!isPhone || width <= Math.max(height, room.width)) return [picture];
  // Writing and outlines were made for one way up, so they turn only when nothing else helps.
  const turnsWell = !picture.texts.length && !picture.regions.length;
  return turnsWell ? [transposed(picture)] : [picture, transposed(picture)];
}

/** @param {Picture} picture @param {Room} room @returns {Size[]} */
function canvasesFor(picture, { width, height, grows }) {
  if (!grows) return [{ width, height }];
  // Frames and outlines must not be squeezed flatter than the labels in them.
  const keepsShape = picture.frames.length || picture.regions.length || picture.texts.length;
  const natural = keepsShape ? picture.height * Math.min(1, width / picture.width) : 0;
  const growths = picture.rigid ? [1] : GROWTHS;
  return growths.map((growth) => ({ width, height: Math.round(Math.max(height, natural) * growth) }));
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
  let unit = Math.sqrt(x * y) * textScale;
  if (picture.texts.length || picture.frames.length) unit = Math.min(unit, x * 1.1, y * 1.25);
  let [fitting, tooLarge] = [SMALLEST_LABEL_PX, Math.floor(unit * LABEL_SIZE) + 1];
  let best;
  while (tooLarge - fitting > 1) {
    const px = Math.ceil((fitting + tooLarge) / 2);
    const roomier = stretchFor(picture, canvas, painter, px / LABEL_SIZE);
    const layout = new Layout(picture, canvas, roomier, painter, px, 0);
    if (layout.isClear && layout.showsLines) [fitting, best] = [px, layout];
    else tooLarge = px;
  }
  return best ?? new Layout(picture, canvas, stretch, painter, SMALLEST_LABEL_PX, leeway);
}
