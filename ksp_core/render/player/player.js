// The player: which scene is shown, and how. A host may set `hooks`: onMove(index), onPick(key),
// onAsk(asksRoom), and canTurn(direction) with onTurn(direction) where the story goes on beyond
// this storyboard.

const READING_MS_PER_CHARACTER = 18;
const SHORTEST_SCENE_MS = 1400;
const PRESENTING_TEXT_SCALE = 1.4;

function unpack(text) {
  const board = JSON.parse(text);
  // vis-network keeps its nodes in a plain object, where an id like "__proto__" is taken.
  const safe = (id) => (id in Object.prototype ? `\n${id}` : id);
  for (const node of board.nodes) node.id = safe(node.id);
  for (const edge of board.edges) for (const end of ["id", "from", "to"]) edge[end] = safe(edge[end]);
  for (const picture of board.pictures) {
    picture.nodes = picture.nodes.map((row) => board.nodes[row]);
    picture.edges = picture.edges.map((row) => board.edges[row]);
  }
  return board;
}

class Player {
  static mounted = new Set();

  constructor(parent) {
    Object.assign(this, { hooks: {}, index: 0, speed: 1, byBeat: true, textScale: 1, panels: [] });
    this.toolbar = new Toolbar(this);
    this.caption = element("p", { class: "caption", "aria-live": "polite", tabindex: 0 });
    this.pseudocode = element("ol", { class: "pseudocode", "aria-label": "Pseudocode" });
    this.rows = element("div", { class: "rows" });
    this.legend = new Legend(this);
    this.footer = element("p", { class: "footer" });
    this.tooltip = new Tooltip();
    this.details = new Details(this);
    this.keyList = element("div", { class: "key-list" }, keyList());
    this.root = element(
      "section",
      { class: "ksp-player", tabindex: -1, "aria-label": "Player" },
      this.toolbar.element,
      element("div", { class: "story" }, this.caption, this.pseudocode),
      element("div", { class: "pictures" }, this.rows, this.details.element, this.keyList),
      this.legend.element,
      this.footer,
      this.tooltip.element,
    );
    parent.append(this.root);
    this.listen();
  }

  listen() {
    Player.mounted.add(this);
    this.listening = new AbortController();
    const { signal } = this.listening;
    document.addEventListener("keydown", (event) => this.onKey(event), { signal });
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) this.present(false);
    }, { signal });
    // After a click the keys should still step, not press that control again.
    this.root.addEventListener("click", (event) => {
      if (event.detail && event.target.closest("button")) this.root.focus({ preventScroll: true });
    });
    this.root.addEventListener("change", () => {
      if (this.root.querySelector("select:hover")) this.root.focus({ preventScroll: true });
    });
    this.sizes = new ResizeObserver(() => this.root.isConnected && this.draw(false));
    this.sizes.observe(this.rows);
    document.fonts.ready.then(() => this.board && this.setTheme(this.painter.dark, true));
  }

  onKey(event) {
    // The host gives no notice when it removes a player.
    if (!this.root.isConnected) return this.destroy();
    const { top, bottom, height } = this.root.getBoundingClientRect();
    const inSight = Math.min(bottom, innerHeight) - Math.max(top, 0) > height / 2;
    const action = inSight && this.board && actionFor(event, this);
    if (!action) return;
    event.preventDefault();
    action(this);
  }

  // `text` is what wire.py wrote. The user's zoom is kept while the title stays the same.
  load(text, index, dark) {
    const board = unpack(text);
    const before = this.board;
    this.board = board;
    const sameRows = JSON.stringify(before?.rows) === JSON.stringify(board.rows);
    const sameStory = sameRows && before.title === board.title;
    if (!sameRows) this.buildPanels();
    if (!sameStory) {
      this.views.forEach((view) => view.reset());
      Object.assign(this, { chosen: undefined, playing: false });
    }
    Object.assign(this, { index, question: "", pointed: undefined, turning: false });
    this.tooltip.show("");
    this.toolbar.load(board);
    this.pseudocode.replaceChildren(...board.pseudocode.map((line) => element("li", {}, line)));
    this.pseudocode.hidden = !board.pseudocode.length;
    this.footer.textContent = this.footer.title = board.footer;
    this.setTheme(dark, true, sameStory);
    this.play(this.playing);
  }

  buildPanels() {
    this.views.forEach((view) => view.destroy());
    this.panels = [];
    this.alone = undefined;
    const rows = this.board.rows.map((row) => {
      const panels = row.panels.map((panel) => new Panel(this, panel));
      this.panels.push(...panels);
      const style = `flex-grow: ${row.share * 100}`;
      return element("div", { class: "row", style }, ...panels.map((panel) => panel.element));
    });
    this.rows.replaceChildren(...rows);
  }

  setTheme(dark, afresh = false, glide = false) {
    if (!afresh && dark === this.painter.dark) return;
    const { style } = this.board;
    this.painter = new Painter(style, dark);
    this.root.classList.toggle("dark", dark);
    for (const name of Object.keys(style.colors)) {
      this.root.style.setProperty(`--${name}`, this.painter.color(name));
    }
    this.render(glide);
  }

  get scene() {
    const scene = this.board.scenes[this.index];
    return this.asksRoom ? { ...scene, ...scene.unspoiled } : scene;
  }

  get views() {
    return this.panels.flatMap((panel) => [...panel.views.values()]);
  }

  get slots() {
    return this.panels.flatMap((panel) => panel.slots);
  }

  get lastLanding() {
    return Math.max(0, this.board.scenes.findLastIndex((scene) => scene.landing));
  }

  meaning(kind, role) {
    return this.board.legend[`${kind}:${role}`] ?? this.board.style[kind][role].meaning;
  }

  tipOf(item) {
    return item.tip ?? lookUp(this.board.tips, item.key) ?? "";
  }

  // Moving

  jump(index) {
    this.play(false);
    this.show(index);
  }

  step(direction, byBeat) {
    this.play(false);
    this.advance(direction, byBeat);
  }

  // Returns whether there is more to play.
  advance(direction, byBeat) {
    const { scenes } = this.board;
    let index = this.index + direction;
    while (!byBeat && scenes[index] && !scenes[index].landing) index += direction;
    if (!scenes[index]) {
      if (this.hooks.canTurn?.(direction)) {
        if (!this.turning) this.hooks.onTurn(direction);
        this.turning = true;
        return true;
      }
      // Beats may follow the last landing.
      index = this.index + direction;
      if (!scenes[index]) return false;
    }
    const unasked = this.index + (this.question ? 1 : 0);
    const asking = scenes.findIndex((scene, at) => scene.question && at > unasked && at <= index);
    if (this.asksRoom && asking >= 0) {
      this.show(asking - 1, scenes[asking].question);
      return false;
    }
    this.show(index);
    return index < scenes.length - 1 || Boolean(this.hooks.canTurn?.(1));
  }

  show(index, question = "") {
    Object.assign(this, { index, question });
    if (this.presenting) this.chosen = undefined; // a clicker cannot close the details
    this.point(undefined);
    this.render(true);
    this.hooks.onMove?.(index);
  }

  play(playing) {
    clearTimeout(this.timer);
    const starting = playing && !this.playing;
    this.playing = playing;
    if (starting) {
      if (!this.advance(1, this.byBeat) && !this.question) this.show(0);
      this.playing = !this.question;
    }
    this.toolbar.render(this.scene);
    if (!this.playing) return;
    const reading = SHORTEST_SCENE_MS + READING_MS_PER_CHARACTER * this.scene.caption.length;
    const next = () => this.play(this.root.isConnected && this.advance(1, this.byBeat));
    this.timer = setTimeout(next, reading / this.speed);
  }

  // Pointing and choosing

  isSubject(item) {
    return Boolean(item?.key) && (item.key === this.pointed?.key || item.key === this.chosen);
  }

  isLit(item) {
    return item === this.pointed || this.isSubject(item) || this.pointed?.lights?.includes(item.key);
  }

  point(item, event) {
    this.tooltip.show(item && this.tipOf(item), event);
    if (item === this.pointed) return;
    this.pointed = item;
    this.repaint();
  }

  choose(key) {
    if (key && this.hooks.onPick) return this.hooks.onPick(key);
    this.chosen = key === this.chosen ? undefined : key;
    this.details.render();
    this.repaint();
  }

  // Ways of viewing

  toggle(flag) {
    this[flag] = !this[flag];
    if (!this.asksRoom) this.question = "";
    this.hooks.onAsk?.(Boolean(this.asksRoom));
    this.render();
  }

  showAlone(slot) {
    this.alone = slot;
    this.render();
  }

  scaleText(direction) {
    this.textScale = Math.min(2.4, Math.max(1, this.textScale + direction * 0.2));
    this.render();
  }

  resetViews() {
    this.views.forEach((view) => view.reset());
    this.render();
  }

  present(presenting) {
    if (presenting === Boolean(this.presenting)) return;
    this.presenting = presenting;
    this.textScale = presenting ? PRESENTING_TEXT_SCALE : 1;
    // Where full screen is refused, the style sheet still fills the window.
    if (presenting) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.render();
  }

  escape() {
    if (this.showsKeys) this.toggle("showsKeys");
    else if (this.chosen) this.choose(undefined);
    else if (this.alone) this.showAlone(undefined);
    else this.present(false);
  }

  // Drawing

  render(glide = false) {
    const { scene } = this;
    this.root.classList.toggle("presenting", Boolean(this.presenting));
    this.root.style.setProperty("--text-scale", this.textScale);
    this.toolbar.render(scene);
    setText(this.caption, this.question || scene.caption);
    this.caption.classList.toggle("question", Boolean(this.question));
    [...this.pseudocode.children].forEach((line, number) => {
      if (number === scene.line) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    });
    // The footer tells how the story ends.
    const hasQuestions = this.board.scenes.some(({ question }) => question);
    this.footer.style.visibility = this.asksRoom && hasQuestions ? "hidden" : "";
    this.keyList.hidden = !this.showsKeys;
    this.details.render();
    for (const panel of this.panels) panel.arrange(scene);
    this.legend.render();
    this.fitCaption();
    this.draw(glide && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  // The caption's box is fixed, or the pictures would jump; a long caption takes smaller type.
  fitCaption() {
    for (const shrink of [1, 0.9, 0.8]) {
      this.caption.style.setProperty("--shrink", shrink);
      if (this.caption.scrollHeight <= this.caption.clientHeight + 1) return;
    }
  }

  draw(glide) {
    for (const panel of this.panels) panel.draw(glide);
  }

  repaint() {
    for (const panel of this.panels) if (!panel.view.element.hidden) panel.view.network?.redraw();
  }

  destroy() {
    Player.mounted.delete(this);
    clearTimeout(this.timer);
    this.listening.abort();
    this.sizes.disconnect();
    this.views.forEach((view) => view.destroy());
  }
}
