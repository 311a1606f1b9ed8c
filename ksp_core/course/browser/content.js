// The course that wire.py wrote, and its prose and terms as markup. scenes/course says what each
// field means.

import { element } from "../../render/player/dom.js";
import { clamp } from "../../render/player/geometry.js";

/**
 * A `board` is an index into `Content.boards`.
 * @typedef {any[]} Prose Strings, and elements as [tag, attributes, ...children].
 * @typedef {{number: number, scene: number}} Run Its `number` is an index into `Content.runs`.
 * @typedef {{board: number, rows: number, opens: boolean, run: Run | null}} FigurePlan
 * @typedef {{text: Prose, right: boolean, reply: Prose, board: number | null}} Option
 * @typedef {{packed: number, supply: number, rivals: number, price: number,
 *   asked: "rivals" | "supply"}} Budget
 * @typedef {{question: Prose, why: Prose, options: Option[], budget: Budget | null}} ExercisePlan
 * @typedef {{title: string, before: Prose, after: Prose, figure: FigurePlan | null,
 *   exercise: ExercisePlan | null}} Passage
 * @typedef {{title: string, sentence: Prose, board: number | null, scene: number, lines: Prose[],
 *   chapter: number, passage: number | null}} Slide
 * @typedef {{title: string, chapters: {title: string, passages: Passage[]}[],
 *   terms: {name: string, meaning: Prose}[], appendix: Prose, slides: Slide[],
 *   boards: string[], runs: string[]}} Content
 */

/** The storyboard of a whole run, as text. @param {Content} content @param {Run} run */
export function unpackRun({ runs }, { number }) {
  const bytes = Uint8Array.from(atob(runs[number]), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).text();
}

/** @param {Prose} prose @returns {(Node | string)[]} */
export function written(prose) {
  return prose.map((part) => {
    if (typeof part === "string") return part;
    const [tag, attributes, ...children] = part;
    const isControl = Object.keys(attributes).some((name) => name.startsWith("data-"));
    const extra = isControl ? { role: "button", tabindex: 0 } : {};
    const link = tag === "a" ? { target: "_blank", rel: "noreferrer" } : {};
    return element(tag, { ...attributes, ...extra, ...link }, ...written(children));
  });
}

/** In a bubble, where one is tapped. @param {HTMLElement} root @param {Content} content */
export function explainTerms(root, { terms }) {
  // Not a popover, which older phones lack or cannot place.
  const bubble = element("p", { class: "bubble", role: "status", hidden: "" });
  root.append(bubble);
  root.addEventListener("keydown", ({ key }) => key === "Escape" && (bubble.hidden = true));
  root.addEventListener("click", ({ target }) => {
    const word = target instanceof Element ? target.closest("[data-term]") : null;
    bubble.hidden = !word;
    if (!word) return;
    const { name, meaning } = terms[Number(word.getAttribute("data-term"))];
    bubble.replaceChildren(element("b", {}, `${name}: `), ...written(meaning));
    const [at, bounds] = [word.getBoundingClientRect(), root.getBoundingClientRect()];
    const fitsBelow = at.bottom + bubble.offsetHeight + 6 < innerHeight;
    const top = fitsBelow ? at.bottom + 6 : at.top - bubble.offsetHeight - 6;
    bubble.style.left = `${clamp(at.left - bounds.left, 0, bounds.width - bubble.offsetWidth)}px`;
    bubble.style.top = `${top - bounds.top}px`;
  });
  return bubble;
}

/** @param {Content} content */
export function glossaryOf({ terms, appendix }) {
  const entries = terms
    .toSorted((one, other) => one.name.localeCompare(other.name, "en"))
    .map(({ name, meaning }) =>
      element("div", {}, element("dt", {}, name), element("dd", {}, ...written(meaning))),
    );
  return element(
    "section",
    { class: "glossary text" },
    element("dl", {}, ...entries),
    ...written(appendix),
  );
}
