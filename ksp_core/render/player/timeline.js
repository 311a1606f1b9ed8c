// The scrubber: one notch a scene, with a sign for each kind of step.

class Timeline {
  constructor(player) {
    this.player = player;
    this.marks = element("div", { class: "marks", "aria-hidden": "true" });
    this.slider = element("input", {
      type: "range",
      min: 0,
      "aria-label": "Timeline",
      oninput: () => this.scrub(Number(this.slider.value)),
    });
    this.element = element("div", { class: "timeline" }, this.marks, this.slider);
  }

  load(scenes) {
    const last = scenes.length - 1;
    this.slider.max = last;
    this.signs = scenes.flatMap((scene, index) => {
      if (!scene.landing) return [];
      const sign = element(
        "span",
        { style: `left: ${(100 * index) / (last || 1)}%`, onclick: () => this.player.jump(index) },
        icon(scene.mark),
        icon("dot"),
      );
      return [{ index, sign, scene }];
    });
    const marked = this.signs.filter(({ scene }) => scene.mark);
    this.marks.replaceChildren(...(marked.length ? marked : this.signs).map(({ sign }) => sign));
    this.marks.classList.toggle("crowded", this.signs.length > 16);
  }

  scrub(index) {
    const distance = (mark) => Math.abs(mark.index - index);
    const nearest = this.signs.toSorted((a, b) => distance(a) - distance(b))[0];
    this.player.jump(this.player.byBeat || !nearest ? index : nearest.index);
  }

  render(scene) {
    const { index, asksRoom } = this.player;
    this.slider.value = index;
    this.slider.setAttribute("aria-valuetext", `Step ${scene.step}: ${scene.beat}`);
    for (const mark of this.signs) {
      // A shape's sign would answer the question before it is asked.
      const secret = Boolean(asksRoom) && mark.index > index;
      mark.sign.classList.toggle("secret", secret);
      mark.sign.classList.toggle("passed", mark.index <= index);
      mark.sign.title = secret ? "" : `${mark.scene.step}: ${mark.scene.mark || mark.scene.beat}`;
    }
  }
}
