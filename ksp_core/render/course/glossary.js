// The meaning of a term: in a bubble where it is tapped, and in the list of them all.

import { element } from "../player/dom.js";
import { clamp } from "../player/geometry.js";
import { written } from "./content.js";
/** @import { Content } from "./content.js" */

/** @param {HTMLElement} root @param {Content} content */
export function explainTerms(root, { terms }) {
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
