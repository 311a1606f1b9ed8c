// What stands beside the pictures: the legend, the tooltip, and the details of a clicked set.

class Legend {
  constructor(player) {
    this.player = player;
    this.element = element("ul", { class: "legend", "aria-label": "Legend" });
  }

  // The roles that the pictures in front use at any time, so that it is steady while stepping.
  render() {
    const { board, painter, panels } = this.player;
    const slots = panels.filter((panel) => !panel.element.hidden).map((panel) => panel.slot);
    if (this.painter !== painter) Object.assign(this, { painter, bySlots: new Map(), shown: null });
    if (!this.bySlots.has(slots.join())) this.bySlots.set(slots.join(), rolesIn(board, slots));
    const roles = this.bySlots.get(slots.join());
    if (this.shown === roles.join()) return;
    this.shown = roles.join();
    const entry = (role) => element("li", {}, painter.swatch(...role), this.player.meaning(...role));
    this.element.replaceChildren(...roles.map(entry));
  }
}

// Pairs of "node" or "edge" and a role, in the order of the style table.
function rolesIn(board, slots) {
  const rows = new Set(board.scenes.flatMap((scene) => slots.map((slot) => scene.pictures[slot])));
  return ["node", "edge"].flatMap((kind) => {
    const items = [...rows].flatMap((row) => board.pictures[row]?.[`${kind}s`] ?? []);
    const used = new Set(items.map((item) => item.role));
    return Object.keys(board.style[kind]).filter((role) => used.has(role)).map((role) => [kind, role]);
  });
}

class Tooltip {
  constructor() {
    this.element = element("div", { class: "tooltip", hidden: "" });
  }

  show(text, pointer) {
    this.element.hidden = !text;
    if (!text) return;
    setText(this.element, text);
    const bounds = this.element.parentElement.getBoundingClientRect();
    const [x, y] = [pointer.clientX - bounds.left, pointer.clientY - bounds.top];
    const { offsetWidth: width, offsetHeight: height, style } = this.element;
    style.left = `${Math.max(0, Math.min(x + 14, bounds.width - width))}px`;
    style.top = `${y + height + 20 > bounds.height ? y - height - 14 : y + 18}px`;
  }
}

class Details {
  constructor(player) {
    this.player = player;
    this.element = element("div", { class: "details", role: "status", tabindex: 0 });
  }

  render() {
    const { board, scene, chosen } = this.player;
    const rows = lookUp(board.details[scene.details], chosen) ?? [];
    this.element.hidden = !rows.length;
    if (!rows.length) return;
    this.element.replaceChildren(
      iconButton("close", "Close", () => this.player.choose(undefined)),
      element("strong", {}, lookUp(board.tips, chosen) ?? chosen),
      ...rows.map((row) => element("p", {}, board.lines[row])),
    );
  }
}
