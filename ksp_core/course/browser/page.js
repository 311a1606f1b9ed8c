// Starts the course in its own file. The address names the chapter, as in course.html#4.

const dark = matchMedia("(prefers-color-scheme: dark)");
const text = document.getElementById("course")?.textContent ?? "";
const named = () => (/^#\d+$/.test(location.hash) ? Number(location.hash.slice(1)) - 1 : undefined);

history.scrollRestoration = "manual";
const main = document.querySelector("main") ?? document.body;
const course = new KspCourse(main, text, { dark: dark.matches, chapter: named() });
history.replaceState(null, "", `#${course.memory.chapter + 1}`);
course.host.onChapter = (/** @type {number} */ chapter) => {
  if (chapter !== named()) location.hash = String(chapter + 1);
};
addEventListener("hashchange", () => {
  const chapter = named();
  if (chapter !== undefined && chapter !== course.memory.chapter) course.open(chapter);
});
dark.addEventListener("change", () => course.setTheme(dark.matches));
