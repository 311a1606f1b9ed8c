// An answer to a count of tokens, judged by paying it out, and drawn.

import { element } from "../player/dom.js";
import { counted } from "../player/words.js";
/** @import { Budget } from "./content.js" */

/** More than this would not fit on a phone. */
export const MOST_ANSWER = 60;

/**
 * Right if all slots can be filled, and no longer could with one more rival or one token less.
 * @param {Budget} budget @param {number} answer
 */
export function judgeBudget(budget, answer) {
  const { packed, price, asked } = budget;
  const [supply, rivals] = asked === "rivals" ? [budget.supply, answer] : [answer, budget.rivals];
  const [tokens, slots] = [packed * supply, rivals * price];
  const left = tokens - slots;
  const right = left >= 0 && left < (asked === "rivals" ? price : packed);
  const enough = asked === "rivals" ? "enough for another set" : "so fewer would do";
  const text =
    left < 0
      ? `${counted(-left, "slot")} would stay empty.`
      : `${counted(left, "token")} would be left over, ${enough}.`;
  const picture = element(
    "div",
    { class: "payment" },
    row(
      `A: ${counted(packed, "set")} of ${counted(supply, "token")}. Pale ones are spent.`,
      "packed",
      packed,
      supply,
      (at) => (at < slots ? "spent" : "token"),
    ),
    row(
      `B: ${counted(rivals, "set")} of ${counted(price, "slot")}`,
      "rival",
      rivals,
      price,
      (at) => (at < tokens ? "token" : "empty"),
    ),
  );
  return { right, text, picture };
}

/**
 * @param {string} label @param {string} kind @param {number} sets @param {number} each
 * @param {(at: number) => string} classOf
 */
function row(label, kind, sets, each, classOf) {
  const boxes = Array.from({ length: sets }, (_, set) => {
    const dots = Array.from({ length: each }, (__, at) => classOf(set * each + at));
    return element("span", { class: kind }, ...dots.map((dot) => element("i", { class: dot })));
  });
  return element("div", {}, element("p", {}, label), ...boxes);
}
