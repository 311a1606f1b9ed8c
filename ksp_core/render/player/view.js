// One slot's picture, in a vis-network. Positions are stretched to fill the canvas; the camera
// belongs to the user, so zoom and dragged nodes survive every step.

const GLIDE_MS = 450;
const MOST_DISTORTION = 2;
const SMALLEST_LABEL_PX = 12;
const LINE_IN_SIGHT = 12;
const LOOP_LABEL_DISTANCE = 33;

const NETWORK_OPTIONS = {
  autoResize: false,
  physics: false,
  layout: { improvedLayout: false },
  edges: { chosen: false, smooth: false },
  nodes: { chosen: false },
  interaction: { selectable: false, selectConnectedEdges: false, zoomSpeed: 0.5 },
};

class View {
  constructor(player) {
    this.player = player;
    this.element = element("div", { class: "view", role: "img" });
    this.nodes = new Map();
    this.edges = new Map();
    // By node id: where the user dropped it, and the place it had in the picture then.
    this.dragged = new Map();
    this.unit = 1;
  }

  // A network measures its container, so it is made only once that is visible.
  connect() {
    this.data = { nodes: new vis.DataSet(), edges: new vis.DataSet() };
    this.network = new vis.Network(this.element, this.data, NETWORK_OPTIONS);
    this.element.firstChild.removeAttribute("tabindex");
    this.network.on("beforeDrawing", (context) => this.paintBehind(context));
    this.network.on("afterDrawing", (context) => this.paintInFront(context));
    this.network.on("dragStart", ({ pointer }) => (this.held = this.nodeAt(pointer.canvas)));
    this.network.on("dragEnd", () => this.drop());
    this.network.on("click", ({ pointer }) => this.player.choose(this.itemAt(pointer.DOM)?.key));
    this.element.addEventListener("pointerleave", () => this.player.point(undefined));
    this.element.addEventListener("pointermove", (event) => {
      const item = event.buttons ? undefined : this.itemAt({ x: event.offsetX, y: event.offsetY });
      this.element.style.cursor = item?.key ? "pointer" : "";
      this.player.point(item, event);
    });
  }

  show(picture, glide) {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !height) return;
    if (!this.network) this.connect();
    const { painter, textScale } = this.player;
    const state = [picture, painter, textScale, width, height];
    if (state.every((part, index) => part === this.state?.[index])) return;
    // vis-network would repaint after each single change.
    this.network.body.emitter.emit("_blockRedraw");
    if (width !== this.state?.[3] || height !== this.state?.[4]) this.resize(width, height);
    const [oldPainter, oldUnit] = [this.state?.[1], this.unit];
    this.state = state;
    this.picture = picture;
    this.fit(width, height);
    this.element.setAttribute("aria-label", `${picture.title}. The Tables button lists it.`);
    this.removeEdges();
    const moves = this.updateNodes();
    this.updateEdges(painter !== oldPainter || this.unit !== oldUnit);
    this.network.body.emitter.emit("_allowRedraw");
    this.move(moves, glide);
  }

  resize(width, height) {
    const camera = { position: this.network.getViewPosition(), scale: this.network.getScale() };
    this.network.setSize(`${width}px`, `${height}px`);
    this.network.moveTo(this.state ? camera : { position: { x: 0, y: 0 }, scale: 1 });
  }

  // Choose the stretch, then the largest wanted label size at which nodes touch nothing.
  fit(width, height) {
    const { picture } = this;
    const { painter, textScale } = this.player;
    const [wide, high] = [width / picture.width, height / picture.height];
    const x = Math.min(wide, high * MOST_DISTORTION);
    const y = Math.min(high, wide * MOST_DISTORTION);
    this.stretch = { x, y };
    let unit = Math.sqrt(x * y) * textScale;
    if (picture.texts.length || picture.frames.length) unit = Math.min(unit, x * 1.1, y * 1.25);
    if (picture.edges.some((edge) => edge.text)) unit = Math.min(unit, Math.min(x, y) * textScale);
    const joined = new Set(picture.edges.flatMap(({ from, to }) => [from + to, to + from]));
    const sizes = picture.nodes.map((node) => painter.nodeSize(node, 1));
    picture.nodes.forEach((node, index) => {
      const place = this.place(node.x, node.y);
      unit = Math.min(unit, (width - 2 * Math.abs(place.x)) / (sizes[index].width + 4));
      unit = Math.min(unit, (height - 2 * Math.abs(place.y)) / (sizes[index].height + 4));
      for (let other = 0; other < index; other++) {
        const gap = joined.has(node.id + picture.nodes[other].id) ? LINE_IN_SIGHT : 2;
        const reach = (sizes[index].width + sizes[other].width) / 2 + gap;
        const across = (Math.abs(node.x - picture.nodes[other].x) * x) / reach;
        const down = (Math.abs(node.y - picture.nodes[other].y) * y) / (sizes[index].height + gap);
        unit = Math.min(unit, Math.max(across, down));
      }
    });
    for (const edge of picture.edges.filter(({ selfReference }) => selfReference)) {
      const node = picture.nodes.find(({ id }) => id === edge.from);
      const rise = Math.sin(edge.selfReference.angle);
      const room = height / 2 + Math.sign(rise) * this.place(node.x, node.y).y;
      unit = Math.min(unit, room / (Math.abs(rise) * LOOP_LABEL_DISTANCE + 9));
    }
    const smallest = SMALLEST_LABEL_PX / painter.style.labelSize;
    this.unit = Math.max(smallest, Math.floor(unit * 20) / 20);
  }

  place(x, y) {
    const { picture, stretch } = this;
    return {
      x: Math.round((x - picture.width / 2) * stretch.x),
      y: Math.round((y - picture.height / 2) * stretch.y),
    };
  }

  target(node) {
    const drop = this.dragged.get(node.id);
    const applies = drop && drop.homeX === node.x && drop.homeY === node.y;
    return applies ? this.place(drop.x, drop.y) : this.place(node.x, node.y);
  }

  drop() {
    const node = this.held;
    if (!node) return;
    const { x, y } = this.network.body.nodes[node.id];
    this.dragged.set(node.id, {
      x: x / this.stretch.x + this.picture.width / 2,
      y: y / this.stretch.y + this.picture.height / 2,
      homeX: node.x,
      homeY: node.y,
    });
  }

  // An id may come back with other ends, and vis-network would paint it once more to the old ones.
  removeEdges() {
    const wanted = new Map(this.picture.edges.map((edge) => [edge.id, edge]));
    const stays = ({ id, from, to }) => wanted.get(id)?.from === from && wanted.get(id).to === to;
    const gone = [...this.edges.values()].filter((edge) => !stays(edge));
    this.data.edges.remove(gone.map((edge) => edge.id));
  }

  updateNodes() {
    const before = this.nodes;
    this.nodes = new Map(this.picture.nodes.map((node) => [node.id, node]));
    this.data.nodes.remove([...before.keys()].filter((id) => !this.nodes.has(id)));
    const ctxRenderer = ({ ctx, id, x, y }) => ({ drawNode: () => this.paintNode(ctx, id, x, y) });
    this.data.nodes.add(
      this.picture.nodes
        .filter((node) => !before.has(node.id))
        .map((node) => ({ id: node.id, shape: node.shape, ctxRenderer, ...this.target(node) })),
    );
    return this.picture.nodes.flatMap((node) => {
      const body = this.network.body.nodes[node.id];
      // vis-network would learn a custom shape's size only after drawing it once.
      const { width, height } = this.player.painter.nodeSize(node, this.unit);
      Object.assign(body.shape, { width, height, customSizeWidth: width, customSizeHeight: height });
      const [from, to] = [{ x: body.x, y: body.y }, this.target(node)];
      return Math.hypot(from.x - to.x, from.y - to.y) < 1.5 ? [] : [{ body, from, to }];
    });
  }

  updateEdges(restyle) {
    const before = this.edges;
    this.edges = new Map(this.picture.edges.map((edge) => [edge.id, edge]));
    const changed = this.picture.edges.filter((edge) => restyle || before.get(edge.id) !== edge);
    const { painter } = this.player;
    this.data.edges.update(changed.map((edge) => painter.edgeOptions(edge, this.unit)));
  }

  move(moves, glide) {
    cancelAnimationFrame(this.gliding);
    const began = performance.now();
    const advance = () => {
      const share = glide && moves.length ? Math.min(1, (performance.now() - began) / GLIDE_MS) : 1;
      const eased = share * share * (3 - 2 * share);
      for (const { body, from, to } of moves) {
        body.x = from.x + (to.x - from.x) * eased;
        body.y = from.y + (to.y - from.y) * eased;
      }
      this.network.redraw();
      this.gliding = share < 1 ? requestAnimationFrame(advance) : undefined;
    };
    advance();
  }

  reset() {
    this.dragged.clear();
    this.state = undefined;
  }

  paintNode(context, id, x, y) {
    const node = this.nodes.get(id);
    if (!node) return;
    this.player.painter.node(context, node, x, y, this.unit, node.lit || this.player.isLit(node));
  }

  paintBehind(context) {
    if (!this.picture) return;
    const { painter } = this.player;
    context.save();
    for (const [left, top, right, bottom] of this.picture.frames) {
      const [from, to] = [this.place(left, top), this.place(right, bottom)];
      context.beginPath();
      context.roundRect(from.x, from.y, to.x - from.x, to.y - from.y, 6);
      context.strokeStyle = painter.color("rule");
      context.lineWidth = 1;
      context.stroke();
    }
    for (const edge of this.edges.values()) {
      const ends = [this.nodes.get(edge.from), this.nodes.get(edge.to)];
      const lit = this.player.isLit(edge) || ends.some((end) => this.player.isSubject(end));
      if (!lit) continue;
      context.beginPath();
      for (let step = 0; step <= 20; step++) {
        const { x, y } = this.pointOn(edge, step / 20);
        context.lineTo(x, y);
      }
      painter.halo(context, 7 * this.unit);
    }
    context.restore();
  }

  paintInFront(context) {
    if (!this.picture) return;
    const { painter } = this.player;
    for (const edge of this.edges.values()) {
      if (!edge.text) continue;
      const { x, y } = this.labelPlace(edge);
      painter.edgeLabel(context, edge, x, y, this.unit, this.player.isLit(edge));
    }
    for (const [text, textX, textY, align, strong] of this.picture.texts) {
      const { x, y } = this.place(textX, textY);
      const ink = painter.color(strong ? "ink" : "muted");
      painter.write(context, text, x, y, painter.font(this.unit, strong), ink, align);
    }
  }

  pointOn(edge, share) {
    const line = this.network.body.edges[edge.id].edgeType;
    if (edge.from !== edge.to) return line.getPoint(share);
    const [x, y, radius] = line._getCircleData(this.player.painter.ruler);
    const angle = edge.selfReference.angle + (share - 0.5) * 2 * Math.PI;
    return { x: x + radius * Math.cos(angle), y: y - radius * Math.sin(angle) };
  }

  // In the middle of a line, and just beyond a loop, which is too small to write on.
  labelPlace(edge) {
    const { x, y } = this.pointOn(edge, 0.5);
    if (edge.from !== edge.to) return { x, y };
    const { angle } = edge.selfReference;
    const beyond = (this.player.painter.textWidth(edge.text) / 2 + 5) * this.unit;
    return { x: x + beyond * Math.cos(angle), y: y - 9 * this.unit * Math.sin(angle) };
  }

  nodeAt({ x, y }) {
    return this.picture.nodes.findLast((node) => {
      const body = this.network.body.nodes[node.id];
      const { width, height } = body.shape;
      return Math.abs(x - body.x) <= width / 2 && Math.abs(y - body.y) <= height / 2;
    });
  }

  itemAt(pointer) {
    const at = this.network.DOMtoCanvas(pointer);
    const onLabel = (edge) => {
      const { x, y } = this.labelPlace(edge);
      const reach = (this.player.painter.textWidth(edge.text) / 2 + 3) * this.unit;
      return Math.abs(at.x - x) <= reach && Math.abs(at.y - y) <= 8 * this.unit;
    };
    return (
      this.nodeAt(at) ??
      this.picture.edges.findLast((edge) => edge.text && onLabel(edge)) ??
      this.edges.get(this.network.getEdgeAt(pointer))
    );
  }

  destroy() {
    cancelAnimationFrame(this.gliding);
    this.network?.destroy();
  }
}
