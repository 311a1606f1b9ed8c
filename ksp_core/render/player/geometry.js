// Points, boxes, the curves of edges and the outlines of regions. Pixels, with y pointing down.

/** @import { Edge, Frame } from "./wire.js" */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{width: number, height: number}} Size
 * @typedef {Point & Size} Box `x` and `y` are its center.
 * @typedef {Point & {scale: number}} Camera Where a canvas has its origin in the window.
 * @typedef {(share: number) => Point} Curve From the edge's start at 0 to its end at 1.
 */

/** @param {number} from @param {number} to @param {number} share */
export const mix = (from, to, share) => from + (to - from) * share;

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @typedef {Point[][]} Rings Closed polygons. A ring inside another is a hole. */

/** @param {Point} from @param {Point} to @param {number} share */
export function between(from, to, share) {
  return { x: mix(from.x, to.x, share), y: mix(from.y, to.y, share) };
}

/** @param {Point} one @param {Point} other */
export function distance(one, other) {
  return Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2);
}

/** @param {Frame} frame @returns {Box} */
export function boxAround([left, top, right, bottom]) {
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
}

/** From a text's anchor to its center. @param {CanvasTextAlign} align @param {number} width */
export function toCenter(align, width) {
  return (width / 2) * (align === "left" ? 1 : align === "right" ? -1 : 0);
}

/** @param {Box} one @param {Box} other @param {number} gap */
export function overlap(one, other, gap) {
  return (
    Math.abs(one.x - other.x) < (one.width + other.width) / 2 + gap &&
    Math.abs(one.y - other.y) < (one.height + other.height) / 2 + gap
  );
}

/** @param {Box} box @param {Point} point */
export function contains(box, { x, y }, margin = 0) {
  return overlap(box, { x, y, width: 0, height: 0 }, margin);
}

/** @param {Camera} camera @param {Point} point */
export function inWindow(camera, { x, y }) {
  return { x: camera.x + x * camera.scale, y: camera.y + y * camera.scale };
}

/** @param {Camera} camera @param {Box} box @returns {Box} */
export function boxInWindow(camera, box) {
  const { scale } = camera;
  return { ...inWindow(camera, box), width: box.width * scale, height: box.height * scale };
}

/**
 * The point this far outside a box, in a direction counterclockwise from the right.
 * @param {Box} box @param {number} angle @param {number} beyond
 */
export function beyondRim(box, angle, beyond) {
  const [across, down] = [Math.cos(angle), -Math.sin(angle)];
  const reach = beyond + 0.5 / Math.max(Math.abs(across) / box.width, Math.abs(down) / box.height);
  return { x: box.x + across * reach, y: box.y + down * reach };
}

/** @param {Point} from @param {Point} to @param {number} bend */
export function controlPoint(from, to, bend) {
  const { x, y } = between(from, to, 0.5);
  return { x: x + bend * (to.y - from.y), y: y - bend * (to.x - from.x) };
}

/**
 * The line that vis-network draws for an edge between these two nodes.
 * @param {Edge} edge @param {Box} from @param {Box} to @param {number} loopRadius
 * @returns {Curve}
 */
export function curveOf(edge, from, to, loopRadius) {
  if (edge.from === edge.to) {
    const { x, y } = beyondRim(from, edge.angle, 0);
    return (share) => {
      const angle = edge.angle + (share - 0.5) * 2 * Math.PI;
      return { x: x + loopRadius * Math.cos(angle), y: y - loopRadius * Math.sin(angle) };
    };
  }
  const via = controlPoint(from, to, edge.bend);
  return (share) => between(between(from, via, share), between(via, to, share), share);
}

/** @param {Curve} curve @param {number} pieces */
export function pointsOn(curve, pieces = 20) {
  return Array.from({ length: pieces + 1 }, (_, piece) => curve(piece / pieces));
}

/** @param {Curve} curve @param {Point} point */
export function distanceTo(curve, point) {
  const points = pointsOn(curve, 12);
  const gaps = points.slice(1).map((to, index) => {
    const from = points[index];
    const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
    return distance(point, between(from, to, clamp(along / (distance(from, to) ** 2 || 1), 0, 1)));
  });
  return Math.min(...gaps);
}

/**
 * Where a curve first has a property that it keeps from there until `high`.
 * @param {Curve} curve @param {number} low @param {number} high
 * @param {(point: Point) => boolean} holds
 */
export function firstShare(curve, low, high, holds) {
  for (let halving = 0; halving < 16; halving++) {
    const middle = (low + high) / 2;
    if (holds(curve(middle))) high = middle;
    else low = middle;
  }
  return high;
}

/** From a box with round corners. @param {Box} box @param {number} radius @param {Point} point */
export function distanceOutside(box, radius, { x, y }) {
  const across = Math.max(0, Math.abs(x - box.x) - box.width / 2 + radius);
  const down = Math.max(0, Math.abs(y - box.y) - box.height / 2 + radius);
  return Math.hypot(across, down) - radius;
}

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
  return boxAround([left, top, right, bottom]);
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
