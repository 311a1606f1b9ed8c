// Streamlit tells a component of its theme only by the colors that it sets.

/** @param {HTMLElement} host */
export function isDark(host) {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return false;
  context.fillStyle = getComputedStyle(host).getPropertyValue("--st-background-color");
  context.fillRect(0, 0, 1, 1);
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  return red + green + blue < 384;
}
