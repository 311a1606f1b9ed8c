// A pick, drawn into any picture: whatever has a set's key takes the role that the pick gives it.

import { clamp, distance } from "./geometry.js";
import { sharing } from "./judge.js";
import { boundsOf, centerOf, encloses } from "./rings.js";
import { isElementKey, keyOfElement } from "./wire.js";
import { listed } from "./words.js";
/** @import { Point } from "./geometry.js" */
/** @import { Clash, Verdict } from "./judge.js" */
/** @import { Edge, Node, Picture, Position, Region, Task } from "./wire.js" */

/**
 * @typedef {{roles: Map<string, string>, lit: string[], clashes: Clash[],
 *   labels: Map<string, string>}} Marks
 */

const CLASH_RISE = 60;
const LONGEST_CLASH_LABEL = 14;
const SPOTS_ACROSS = 9;
/** A name this far from all others is as good as any. */
const CLEARANCE = 42;

/**
 * @param {Verdict} verdict @param {Task} task
 * @param {boolean} isTold Whether the verdict is out. Until then a layer's partners are a secret.
 */
export function rolesOf({ picked, leaving, clashes, right }, { kind, owner }, isTold) {
  const [coming, going] = kind === "tail" ? ["tail-in", "tail-out"] : ["entering", "leaving"];
  const roles = new Map(picked.map((name) => [name, coming]));
  if (kind !== "layer" || (isTold && right)) for (const name of leaving) roles.set(name, going);
  if (owner) roles.set(owner, "entering");
  for (const name of clashes.flatMap((clash) => clash.sets)) roles.set(name, "clash");
  return roles;
}

/**
 * Whether these sets can be judged there, and lie in the part of the world that is drawn.
 * @param {Position} position @param {Iterable<string>} names
 */
export function showsAll({ sets, pictures: { world } }, names) {
  const drawn = world ? new Set([...world.nodes, ...world.regions].map(({ key }) => key)) : sets;
  return [...names].every((name) => sets.has(name) && drawn.has(name));
}

/** @param {Picture} picture With nothing marked. @param {Marks} marks @returns {Picture} */
export function marked(picture, marks) {
  if (!marks.roles.size && !marks.lit.length) return picture;
  const shared = new Set(marks.clashes.flatMap((clash) => clash.elements.map(keyOfElement)));
  const regions = markedRegions(picture, marks.roles, shared);
  let card = "";
  const nodes = withNames(picture.nodes, regions, marks.labels).map((node) => {
    const key = node.key ?? "";
    if (!isElementKey(key)) card = key;
    // Each card repeats its elements, and only those on the clashing cards are at fault.
    const isShared = shared.has(key) && (!picture.flows || marks.roles.get(card) === "clash");
    const role = isShared ? "clash" : (marks.roles.get(key) ?? node.role);
    return { ...node, role, lit: node.lit || marks.lit.includes(key) };
  });
  const isGraph = !picture.flows && !regions.length;
  const lines = isGraph ? marks.clashes.flatMap((clash) => clashLine(clash, nodes)) : [];
  const edges = [...markedEdges(picture, marks.roles), ...lines];
  return {
    ...picture,
    nodes,
    edges,
    regions,
    upright: picture.upright && marked(picture.upright, marks),
  };
}

/**
 * The marked outside sets lie on top, and above them the cells that they share.
 * @param {Picture} picture @param {Map<string, string>} roles @param {Set<string>} shared
 */
function markedRegions({ regions }, roles, shared) {
  const isRaised = (/** @type {Region} */ { id, key, on_pointing }) =>
    on_pointing && (roles.has(key ?? "") || shared.has(id));
  const dressed = (/** @type {Region} */ region) => ({
    ...region,
    role: roles.get(region.key ?? "") ?? region.role,
  });
  return [
    ...regions.filter((region) => !isRaised(region)).map(dressed),
    ...regions.filter(isRaised).map((region) => ({ ...dressed(region), on_pointing: false })),
  ];
}

/** @param {Picture} picture @param {Map<string, string>} roles */
function markedEdges({ edges }, roles) {
  const lineRole = (/** @type {(string | undefined)[]} */ ends) =>
    ends.some((role) => role?.startsWith("tail")) ? "tail" : "entering";
  // A set of high degree is several edges. Those whose tail changes are picked too are meant.
  const isCleared = (/** @type {Edge} */ { lights = [] }) =>
    lights.every((name) => roles.has(name));
  const cleared = new Set(edges.filter(isCleared).map(({ key }) => key));
  return edges.map((edge) => {
    const [own, ends] = [roles.get(edge.key ?? ""), [roles.get(edge.from), roles.get(edge.to)]];
    if (edge.role === "conflict" && ends.every((role) => role && role !== "clash"))
      return { ...edge, role: lineRole(ends) };
    if (!own || !edge.label || (cleared.has(edge.key) && !isCleared(edge))) return edge;
    return { ...edge, role: own === "clash" ? own : lineRole([own]) };
  });
}

/** @param {Clash} clash @param {Node[]} nodes @returns {Edge[]} */
function clashLine(clash, nodes) {
  const [left, right] = nodes
    .filter(({ id }) => clash.sets.includes(id))
    .sort((one, other) => one.x - other.x);
  if (!right) return [];
  const shared = listed(clash.elements, 1);
  return [
    {
      id: `clash\n${clash.sets.join("\n")}`,
      from: left.id,
      to: right.id,
      role: "clash",
      label:
        shared.length > LONGEST_CLASH_LABEL ? `${shared.slice(0, LONGEST_CLASH_LABEL)}…` : shared,
      tip: sharing(clash),
      bend: Math.min(0.6, (2 * CLASH_RISE) / distance(left, right)),
      angle: 0,
    },
  ];
}

/**
 * The nodes, and a name on each outline that has just come into sight.
 * @param {Node[]} nodes @param {Region[]} regions @param {Map<string, string>} labels
 */
export function withNames(nodes, regions, labels) {
  const all = [...nodes];
  for (const { id, key, role, rings, on_pointing } of regions) {
    if (!key || on_pointing || id === key || all.some((node) => node.key === key)) continue;
    const spot = spotOn(
      rings.map((ring) => ring.map(([x, y]) => ({ x, y }))),
      all,
    );
    all.push({ id: key, key, role, label: labels.get(key) ?? key, width: 0, ...spot });
  }
  return all;
}

/** Inside, clear of the others, and near the middle. @param {Point[][]} rings @param {Point[]} others */
function spotOn(rings, others) {
  const [box, center] = [boundsOf(rings), centerOf(rings)];
  const shares = Array.from({ length: SPOTS_ACROSS }, (_, at) => (at + 0.5) / SPOTS_ACROSS - 0.5);
  const grid = shares.flatMap((across) =>
    shares.map((down) => ({ x: box.x + across * box.width, y: box.y + down * box.height })),
  );
  const merit = (/** @type {Point} */ spot) =>
    4 * clamp(Math.min(...others.map((other) => distance(other, spot))), 0, CLEARANCE) -
    distance(spot, center);
  const rated = [center, ...grid]
    .filter((spot) => encloses(rings, spot))
    .map((spot) => ({ spot, merit: merit(spot) }));
  return rated.sort((one, other) => other.merit - one.merit).at(0)?.spot ?? rings[0][0];
}
