// The outlines of regions: what they enclose, and how one turns into another.

import { between, distance } from "./geometry.js";
/** @import { Box, Point } from "./geometry.js" */

/** @typedef {Point[][]} Rings Closed polygons. A ring inside another is a hole. */

const MORPH_POINTS = 72;
/** Every so many points are enough to tell how far a ring would twist. */
const TWIST_STRIDE = 6;

/** @param {Rings} rings @param {Point} point */
export function encloses(rings, { x, y }) {
  const crossings = rings.flatMap((ring) =>
    ring.filter((from, index) => {
      const to = ring[(index + 1) % ring.length];
      return from.y > y !== to.y > y && x < between(from, to, (y - from.y) / (to.y - from.y)).x;
    }),
  );
  return crossings.length % 2 === 1;
}

/** @param {Rings} rings @returns {Box} */
export function boundsOf(rings) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    for (const { x, y } of ring) {
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
  }
  const [width, height] = [right - left, bottom - top];
  return { x: left + width / 2, y: top + height / 2, width, height };
}

/** The center of gravity. @param {Rings} rings @returns {Point} */
export function centerOf(rings) {
  let [x, y, weight] = [0, 0, 0];
  for (const ring of rings) {
    ring.forEach((from, index) => {
      const to = ring[(index + 1) % ring.length];
      const area = from.x * to.y - to.x * from.y;
      [x, y, weight] = [x + (from.x + to.x) * area, y + (from.y + to.y) * area, weight + 3 * area];
    });
  }
  return weight ? { x: x / weight, y: y / weight } : boundsOf(rings);
}

/** @param {Box} box @returns {Rings} */
export function ringAround({ x, y, width, height }) {
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  return [corners.map(([dx, dy]) => ({ x: x + (dx * width) / 2, y: y + (dy * height) / 2 }))];
}

/**
 * The outlines on the way from one region to another. A ring with no partner shrinks to a point.
 * @param {Rings} from @param {Rings} to @returns {(share: number) => Rings}
 */
export function blend(from, to) {
  const pairs = Array.from({ length: Math.max(from.length, to.length) }, (_, index) => {
    const start = evenly(from[index] ?? [boundsOf(from)]);
    return [start, turnedToward(start, evenly(to[index] ?? [boundsOf(to)]))];
  });
  return (share) =>
    pairs.map(([start, end]) => start.map((point, index) => between(point, end[index], share)));
}

/**
 * A fixed number of evenly spaced points, clockwise.
 * @param {Point[]} ring
 */
function evenly(ring) {
  const sides = ring.map((from, index) => ({ from, to: ring[(index + 1) % ring.length] }));
  const length = sides.reduce((sum, { from, to }) => sum + distance(from, to), 0);
  const area = sides.reduce((sum, { from, to }) => sum + from.x * to.y - to.x * from.y, 0);
  let [side, passed] = [0, 0];
  const points = Array.from({ length: MORPH_POINTS }, (_, index) => {
    const wanted = (length * index) / MORPH_POINTS;
    while (passed + distance(sides[side].from, sides[side].to) < wanted) {
      passed += distance(sides[side].from, sides[side].to);
      side++;
    }
    const { from, to } = sides[side];
    return between(from, to, (wanted - passed) / (distance(from, to) || 1));
  });
  return area < 0 ? points.reverse() : points;
}

/**
 * The ring, starting where its points travel least, so that it does not twist on the way.
 * @param {Point[]} start @param {Point[]} ring
 */
function turnedToward(start, ring) {
  const costs = ring.map((_, turn) => {
    let cost = 0;
    for (let index = 0; index < ring.length; index += TWIST_STRIDE) {
      const { x, y } = ring[(index + turn) % ring.length];
      cost += (x - start[index].x) ** 2 + (y - start[index].y) ** 2;
    }
    return cost;
  });
  const best = costs.indexOf(Math.min(...costs));
  return [...ring.slice(best), ...ring.slice(0, best)];
}
