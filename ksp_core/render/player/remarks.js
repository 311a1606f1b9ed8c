// What the player says during a move, around the judge's verdict.

import { sharing } from "./judge.js";
import { isElementKey } from "./wire.js";
import { listed } from "./words.js";
/** @import { Judge, Verdict } from "./judge.js" */

export const INVITATION = `Your move: pick sets to put in, in any picture or by name. The packed \
sets that they meet must leave. Can you put in more than leave?`;

/**
 * @param {Judge} judge @param {Verdict} verdict @param {string} advice The host's.
 * @param {boolean} sawAnswer
 */
export function told({ task: { kind } }, { picked, leaving, right, text }, advice, sawAnswer) {
  if (kind === "move") {
    const isEven = right && picked.length === leaving.length;
    return `${text} ${advice || (isEven ? "An even exchange may open the way to a gain." : "")}`;
  }
  if (right) return `${sawAnswer ? "One answer:" : "Right."} ${text}`;
  return kind === "packing" ? text : `Not yet. ${text}`;
}

/** @param {Verdict} move One that was applied with no host. */
export function applied({ picked, leaving }) {
  return `You put in ${listed(picked)} and took out ${listed(leaving)}. For the algorithm to go on \
from here you need the app: this page cannot search. You can pick again and go on by hand.`;
}

/** The pick in a few words, which give no verdict away. @param {Judge} judge @param {Verdict} verdict */
export function tally(judge, verdict) {
  const { picked, leaving, clashes } = verdict;
  const { kind, layer, goal } = judge.task;
  if (clashes.length) return sharing(clashes[0]);
  if (kind === "layer") return `${picked.length} picked for layer ${layer}`;
  if (kind === "packing") return `${judge.after(verdict).size} of ${goal} packed`;
  const count = `${picked.length} in, ${leaving.length} out`;
  return leaving.length ? `${count}: ${listed(leaving, 2)}` : count;
}

/** Why this cannot be picked. @param {Judge} judge @param {string} key */
export function refusal({ position, task }, key) {
  if (isElementKey(key)) return `${key.slice(1)} is an element: pick a set.`;
  if (task.peeled.includes(key)) return `${key} is peeled off already.`;
  if (position.packed.includes(key)) return `${key} is packed, so pick among the others.`;
  if (key === task.owner) return `${key} is the set to make room for.`;
  return `${key} cannot be picked here.`;
}
