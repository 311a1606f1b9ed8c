// A few paragraphs beside their figure. Names in the text point into the figure.

import { element } from "../player/dom.js";
import { written } from "./content.js";
import { Exercise } from "./exercise.js";
import { Figure } from "./figure.js";
/** @import { Passage } from "./content.js" */
/** @import { Course } from "./course.js" */

/** @param {Course} course @param {Passage} passage @param {number} number In its chapter. */
export function passageOf(course, { title, before, after, figure: plan, exercise }, number) {
  const figure = plan ? new Figure(course, plan, () => course.explore(number, plan)) : undefined;
  const first = element("div", { class: "text" }, title && element("h2", {}, title));
  const second = element("div", { class: "text" }, ...written(after));
  const section = element("section", { class: "passage" }, first, figure?.element ?? "", second);
  first.append(...written(before));
  if (exercise) {
    const { memory } = course;
    const key = JSON.stringify(exercise.question);
    const { question, answering } = new Exercise(exercise, figure, () => {
      section.classList.add("solved");
      memory.keep({ solved: [...new Set([...memory.solved, key])] });
    });
    first.append(question);
    second.append(answering);
    section.classList.add("exercise");
    section.classList.toggle("solved", memory.solved.includes(key));
  }
  quietRepeats(section);
  if (figure) connect(section, figure);
  return { section, figure };
}

/** Every use of a term can be tapped, but only the first in a passage is marked. @param {Element} section */
function quietRepeats(section) {
  const seen = new Set();
  for (const term of section.querySelectorAll("[data-term]")) {
    const number = term.getAttribute("data-term");
    if (seen.has(number)) for (const name of ["role", "tabindex"]) term.removeAttribute(name);
    seen.add(number);
  }
}

/** @param {HTMLElement} section @param {Figure} figure */
function connect(section, figure) {
  /** @param {Event} event @param {string} name */
  const valueAt = ({ target }, name) =>
    (target instanceof Element && target.closest(`[${name}]`)?.getAttribute(name)) || undefined;
  for (const type of ["pointerover", "focusin"])
    section.addEventListener(type, (event) => {
      const key = valueAt(event, "data-set");
      if (key) figure.light(key);
    });
  for (const type of ["pointerout", "focusout"])
    section.addEventListener(type, (event) => {
      const isFinger = event instanceof PointerEvent && event.pointerType === "touch";
      if (!isFinger && valueAt(event, "data-set")) figure.light(undefined);
    });
  section.addEventListener("click", (event) => {
    const [key, beat] = [valueAt(event, "data-set"), valueAt(event, "data-beat")];
    if (beat) figure.show(Number(beat));
    else if (key) figure.find(key);
  });
}
