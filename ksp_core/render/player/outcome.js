// The pictures of a packing that no server has drawn, made over from those before the move.

import { withNames } from "./marks.js";
import { keyOfElement } from "./wire.js";
/** @import { Judge, Verdict } from "./judge.js" */
/** @import { Edge, Node, Picture } from "./wire.js" */

/**
 * @param {Picture} picture @param {string} slot @param {Verdict} move
 * @param {Judge} judge Of the position after it. @param {Map<string, string>} labels
 * @returns {Picture}
 */
export function afterMove(picture, slot, move, judge, labels) {
  const { packed, sets } = judge.position;
  const covered = new Set(packed.flatMap((name) => sets.get(name) ?? []).map(keyOfElement));
  const nodes = picture.nodes.map((node) => {
    const key = node.key ?? "";
    if (sets.has(key)) return { ...node, role: packed.includes(key) ? "packed" : "outside" };
    return picture.flows ? { ...node, role: covered.has(key) ? "covered" : "element" } : node;
  });
  if (picture.flows)
    return { ...picture, nodes, note: "two sets conflict when they share an element" };
  if (picture.regions.length) {
    const upright = picture.upright && afterMove(picture.upright, slot, move, judge, labels);
    return { ...withOutlines(picture, move, labels), upright };
  }
  if (slot === "conflicts") {
    return {
      ...picture,
      nodes: reseated(nodes, move, picture),
      edges: conflicts(nodes, judge),
      upright: undefined,
    };
  }
  const { title, width, height } = picture;
  const text = "Only the app can draw this for your packing.";
  const blank = { note: "", nodes: [], edges: [], regions: [], frames: [] };
  return {
    title,
    width,
    height,
    ...blank,
    texts: [[text, width / 2, height / 2, "center", false]],
  };
}

/** @param {Picture} picture @param {Verdict} move @param {Map<string, string>} labels */
function withOutlines(picture, { picked, leaving }, labels) {
  const regions = picture.regions.map((region) => {
    if (picked.includes(region.key ?? "")) return { ...region, role: "packed", on_pointing: false };
    if (!leaving.includes(region.key ?? "")) return region;
    return { ...region, id: `pointed\n${region.key}`, role: "outside", on_pointing: true };
  });
  const stays = (/** @type {Node | Edge} */ { key }) => !leaving.includes(key ?? "");
  const nodes = withNames(picture.nodes.filter(stays), regions, labels);
  return { ...picture, regions, nodes, edges: picture.edges.filter(stays) };
}

/**
 * The sets that left take the seats of those that entered, and the packed sets share the top.
 * @param {Node[]} nodes @param {Verdict} move @param {Picture} picture
 */
function reseated(nodes, { picked, leaving }, { width, height }) {
  const inOrder = nodes.toSorted((one, other) => one.x - other.x);
  const among = (/** @type {string[]} */ names) => inOrder.filter(({ id }) => names.includes(id));
  const [vacant, gone] = [among(picked), among(leaving)];
  const top = inOrder.filter(({ role }) => role === "packed");
  const tiers = [...new Set(top.filter((node) => !vacant.includes(node)).map(({ y }) => y))];
  return nodes.map((node) => {
    const seat = top.indexOf(node);
    if (seat >= 0) {
      const y = tiers[seat % tiers.length] ?? gone[0]?.y ?? 0.1 * height;
      return { ...node, x: (width * (seat + 0.5)) / top.length, y };
    }
    const { x, y } = vacant[gone.indexOf(node)] ?? node;
    return { ...node, x, y };
  });
}

/** @param {Node[]} nodes @param {Judge} judge @returns {Edge[]} */
function conflicts(nodes, judge) {
  const shown = new Set(nodes.map(({ id }) => id));
  return [...judge.choices]
    .flatMap((to) => judge.neighbors([to]).map((from) => ({ from, to })))
    .filter(({ from, to }) => shown.has(from) && shown.has(to))
    .map(({ from, to }) => ({
      id: `${from}\n${to}`,
      from,
      to,
      role: "conflict",
      label: "",
      bend: 0,
      angle: 0,
    }));
}
