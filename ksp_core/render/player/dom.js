// Building markup. Strings always become text nodes, so a user's names cannot become HTML.

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

// Stroked paths on a 16 × 16 grid: fonts cannot be trusted to have these signs.
const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const ICONS = {
  first: "M3 3v10M13 3 6 8l7 5z",
  back: "M8 3 3 8l5 5M13 3 8 8l5 5",
  previous: "M10.5 3l-5 5 5 5",
  play: "M4 2.5 13 8l-9 5.5z",
  pause: "M5 3v10M11 3v10",
  next: "M5.5 3l5 5-5 5",
  forward: "M8 3l5 5-5 5M3 3l5 5-5 5",
  last: "M13 3v10M3 3l7 5-7 5z",
  enlarge: "M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5 9 7M2.5 13.5 7 9",
  close: "M4 4l8 8M12 4l-8 8",
  dot: ring(8, 8, 1),
  swap: ring(8, 8, 1) + ring(8, 8, 2.5),
  "figure-eight": ring(4.5, 8, 3.5) + ring(11.5, 8, 3.5),
  dumbbell: ring(3.2, 8, 2.4) + "M5.6 8h4.8" + ring(12.8, 8, 2.4),
  theta: ring(8, 8, 5.5) + "M2.5 8h11",
  path: "M1.5 11 6 5l4 6 4.5-6",
  lollipop: ring(5, 8, 3.8) + "M8.8 8h6.5",
  cycle: ring(8, 8, 5.5),
};

function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  const path = svg.appendChild(document.createElementNS(namespace, "path"));
  path.setAttribute("d", Object.hasOwn(ICONS, name) ? ICONS[name] : ICONS.dot);
  return svg;
}

function button(text, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, text);
}

function iconButton(name, label, onclick) {
  return button(icon(name), onclick, { class: "icon", title: label, "aria-label": label });
}

// Writing the same text again would make a screen reader repeat it.
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

// A set may be called "constructor".
function lookUp(table, key) {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}
