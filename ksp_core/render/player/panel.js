// A place on screen with a tab for each of its slots.

const BLANK_PICTURE = {
  title: "Nothing to show here",
  note: "",
  width: 600,
  height: 200,
  nodes: [],
  edges: [],
  texts: [],
  frames: [],
};

class Panel {
  constructor(player, { tabs, share }) {
    this.player = player;
    this.slots = Object.keys(tabs);
    this.slot = this.slots[0];
    this.views = new Map(this.slots.map((slot) => [slot, new View(player)]));
    this.tabs = new Map(
      this.slots.map((slot) => [slot, button(tabs[slot], () => this.pin(slot), { class: "tab" })]),
    );
    this.note = element("span", { class: "note" });
    this.tables = element("div", { class: "tables", tabindex: 0, role: "group" });
    const enlarge = iconButton("enlarge", "Show this picture alone, or all again", () =>
      player.showAlone(player.alone ? undefined : this.slot),
    );
    this.element = element(
      "div",
      { class: "panel", style: `flex-grow: ${share * 100}` },
      element("div", { class: "tabs" }, ...this.tabs.values(), this.note, enlarge),
      element("div", { class: "stage" }, ...[...this.views.values()].map((view) => view.element)),
    );
    this.element.lastChild.append(this.tables);
  }

  get view() {
    return this.views.get(this.slot);
  }

  // A tab that the user chose stays in front, until it is clicked again.
  pin(slot) {
    this.pinned = this.pinned === slot ? undefined : slot;
    if (this.player.alone) this.player.alone = slot;
    this.player.render();
  }

  // Everything that changes the layout, so that `draw` measures it only once.
  arrange(scene) {
    const { alone, showsTables } = this.player;
    const wanted = [alone, this.pinned, ...scene.front, this.slot];
    this.slot = wanted.find((slot) => this.views.has(slot));
    this.element.hidden = Boolean(alone) && this.slot !== alone;
    this.picture = this.player.board.pictures[scene.pictures[this.slot]] ?? BLANK_PICTURE;
    for (const slot of this.slots) {
      this.tabs.get(slot).setAttribute("aria-pressed", slot === this.slot);
      this.views.get(slot).element.hidden = showsTables || slot !== this.slot;
    }
    setText(this.note, this.picture.note);
    this.note.title = this.picture.note;
    this.tables.hidden = !showsTables;
    if (showsTables && this.tabulated !== this.picture) this.tabulate();
  }

  tabulate() {
    const focused = this.tables.getRootNode().activeElement;
    const item = this.tables.contains(focused) ? focused.dataset.item : undefined;
    this.tabulated = this.picture;
    this.tables.setAttribute("aria-label", this.picture.title);
    this.tables.replaceChildren(...pictureTables(this.picture, this.player));
    if (item === undefined) return;
    [...this.tables.querySelectorAll("button")].find((one) => one.dataset.item === item)?.focus();
  }

  draw(glide) {
    this.view.show(this.picture, glide && this.drawnSlot === this.slot);
    this.drawnSlot = this.slot;
  }
}
