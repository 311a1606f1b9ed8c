// Starts the player in an exported page.

const dark = matchMedia("(prefers-color-scheme: dark)");
const storyboard = document.getElementById("storyboard")?.textContent ?? "";
const main = document.querySelector("main") ?? document.body;
const player = new KspPlayer(main, storyboard, { dark: dark.matches });
dark.addEventListener("change", () => player.setTheme(dark.matches));

// A lesson is often named after its answer, and the room sees the tab too.
const title = document.title;
new MutationObserver(() => {
  document.title = player.withholds ? "A question for the room" : title;
}).observe(main, { subtree: true, attributeFilter: ["data-withholds"] });
