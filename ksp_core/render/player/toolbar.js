// The row of controls above the caption.

class Toolbar {
  constructor(player) {
    this.player = player;
    this.timeline = new Timeline(player);
    this.playButton = iconButton("play", "Play", () => player.play(!player.playing));
    this.status = element("span", { class: "status" });
    this.shortcuts = element("span", { class: "group" });
    const menu = (label, options, onchange) =>
      element(
        "select",
        { "aria-label": label, title: label, onchange: (event) => onchange(event.target.value) },
        ...options.map(([value, text]) => element("option", { value }, text)),
      );
    const speeds = [[1, "1×"], [0.5, "0.5×"], [2, "2×"], [4, "4×"], [8, "8×"]];
    const strides = [["beat", "by beat"], ["step", "by step"]];
    this.transport = element(
      "span",
      { class: "group transport" },
      iconButton("first", "To the start (Home)", () => player.jump(0)),
      iconButton("back", "Back a whole step (←)", () => player.step(-1, false)),
      iconButton("previous", "Back one beat (↑)", () => player.step(-1, true)),
      this.playButton,
      iconButton("next", "Forward one beat (↓)", () => player.step(1, true)),
      iconButton("forward", "Forward a whole step (→)", () => player.step(1, false)),
      iconButton("last", "To the end (End)", () => player.jump(player.lastLanding)),
      menu("Speed", speeds, (speed) => (player.speed = Number(speed))),
      menu("Play and scrub", strides, (stride) => (player.byBeat = stride === "beat")),
      this.timeline.element,
    );
    const toggle = (text, flag, label) =>
      button(text, () => player.toggle(flag), { title: label, "data-flag": flag });
    this.toggles = [
      toggle("Ask the room", "asksRoom", "Pause before each answer is revealed (A)"),
      toggle("Tables", "showsTables", "Tables in place of pictures (T)"),
      toggle("Keys", "showsKeys", "List the keys (?)"),
    ];
    this.presentButton = button("Present", () => player.present(!player.presenting));
    const textSize = element(
      "span",
      { class: "group text-size" },
      button("A−", () => player.scaleText(-1), { "aria-label": "Smaller text" }),
      button("A+", () => player.scaleText(1), { "aria-label": "Larger text" }),
    );
    this.element = element(
      "div",
      { class: "toolbar" },
      this.transport,
      this.status,
      this.shortcuts,
      element("span", { class: "group" }, ...this.toggles, textSize, this.presentButton),
    );
  }

  load(board) {
    this.timeline.load(board.scenes);
    this.transport.hidden = board.scenes.length < 2;
    this.toggles[0].hidden = !board.scenes.some((scene) => scene.question);
    this.shortcuts.replaceChildren(
      ...board.shortcuts.map(([text, index]) => button(text, () => this.player.jump(index))),
    );
    // Room for the longest status, so that the timeline does not shift under the pointer.
    const longest = Math.max(...board.scenes.map((scene) => scene.status.length));
    this.status.style.minWidth = `${Math.min(longest, 40) * 0.85}ch`;
  }

  render(scene) {
    const { player } = this;
    this.timeline.render(scene);
    setText(this.status, scene.status);
    setText(this.presentButton, player.presenting ? "Leave" : "Present");
    for (const toggle of this.toggles) {
      toggle.setAttribute("aria-pressed", Boolean(player[toggle.dataset.flag]));
    }
    const label = player.playing ? "Pause" : "Play";
    if (this.playButton.getAttribute("aria-label") === label) return;
    this.playButton.replaceChildren(icon(label.toLowerCase()));
    this.playButton.setAttribute("aria-label", label);
    this.playButton.title = label;
  }
}
