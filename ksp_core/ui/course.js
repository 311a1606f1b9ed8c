// Mounts the course in a Streamlit component. This runs again at every run of the page.

import { isDark } from "./streamlit_adapter/adapter.js";
/** @import { Component } from "./streamlit_adapter/adapter.js" */

/** @param {Component<{course: string, chapter: number | null}>} component */
export default function mount({ data, parentElement, setStateValue, setTriggerValue }) {
  const host = /** @type {HTMLElement & {course?: KspCourse}} */ (parentElement.host);
  const dark = isDark(host);
  if (!host.course || !parentElement.contains(host.course.root)) {
    // Room for the app's corner menu, which lies over the list of chapters.
    host.style.setProperty("--corner", "30px");
    const chapter = data.chapter ?? undefined;
    host.course = new KspCourse(parentElement, data.course, { dark, chapter });
    setStateValue("chapter", host.course.memory.chapter);
  } else host.course.setTheme(dark);
  host.course.host = {
    onChapter: (chapter) => setStateValue("chapter", chapter),
    onExplore: (chapter, passage) => setTriggerValue("explore", [chapter, passage]),
  };
}
