// Painting on a canvas in the roles' styles. `unit` scales everything but positions.

const FONT_FAMILY = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';

class Painter {
  constructor(style, dark) {
    this.style = style;
    this.dark = dark;
    this.widths = new Map();
    this.ruler = document.createElement("canvas").getContext("2d");
  }

  shade(pair) {
    return pair[this.dark ? 1 : 0];
  }

  color(name) {
    return this.shade(this.style.colors[name]);
  }

  font(unit, strong = true) {
    return `${strong ? 600 : 400} ${this.style.labelSize * unit}px ${FONT_FAMILY}`;
  }

  textWidth(text = "") {
    if (!this.widths.has(text)) {
      this.ruler.font = this.font(1);
      this.widths.set(text, this.ruler.measureText(text).width);
    }
    return this.widths.get(text);
  }

  nodeSize(node, unit) {
    const height = this.style.nodeHeight;
    const width = Math.max(height, this.textWidth(node.text) + 14);
    return { width: width * unit, height: height * unit };
  }

  outline(context, shape, x, y, width, height) {
    const [w, h] = [width / 2, height / 2];
    context.beginPath();
    if (shape === "box" || shape === "pill") {
      context.roundRect(x - w, y - h, width, height, shape === "pill" ? h : h / 6);
      return;
    }
    const cut = h * 0.55;
    const side = shape === "hexagon" ? 0 : h - cut;
    const half = [[w - cut, -h], [w, -side], [w, side], [w - cut, h]];
    for (const sign of [1, -1]) {
      for (const [dx, dy] of half) context.lineTo(x + sign * dx, y + sign * dy);
    }
    context.closePath();
  }

  node(context, node, x, y, unit, lit) {
    const role = this.style.node[node.role];
    const { width, height } = this.nodeSize(node, unit);
    const tinted = node.tint !== undefined;
    context.save();
    this.outline(context, role.shape, x, y, width, height);
    if (lit) this.halo(context, 11 * unit);
    if (node.faded && !lit) {
      // Lines must not show through a faded node.
      context.fillStyle = this.color("paper");
      context.fill();
      context.globalAlpha = this.style.fadedOpacity;
    }
    context.fillStyle = tinted ? this.style.tints[node.tint] : this.shade(role.fill);
    context.fill();
    context.strokeStyle = this.shade(role.border);
    context.lineWidth = role.border_width * unit;
    context.setLineDash(role.dash.map((length) => length * unit));
    context.stroke();
    let ink = tinted ? this.style.tintText : this.shade(role.text);
    if (node.faded && !lit) {
      context.globalAlpha = 0.8;
      ink = this.color("ink");
    }
    this.write(context, node.text ?? "", x, y, this.font(unit), ink);
    context.restore();
  }

  halo(context, width) {
    context.strokeStyle = this.color("halo");
    context.lineJoin = "round";
    context.lineWidth = width;
    context.stroke();
  }

  edgeLabel(context, edge, x, y, unit, lit) {
    const [width, height] = [(this.textWidth(edge.text) + 6) * unit, 15 * unit];
    this.outline(context, "pill", x, y, width, height);
    context.fillStyle = this.color(lit ? "halo" : "paper");
    context.fill();
    const ink = lit ? this.style.tintText : this.color(edge.faded ? "muted" : "ink");
    this.write(context, edge.text, x, y, this.font(unit, !edge.faded), ink);
  }

  write(context, text, x, y, font, color, align = "center") {
    context.font = font;
    context.fillStyle = color;
    context.textAlign = align;
    context.textBaseline = "middle";
    context.fillText(text, x, y + 0.5);
  }

  // The options with which vis-network draws an edge.
  edgeOptions(edge, unit) {
    const role = this.style.edge[edge.role];
    const opacity = edge.faded ? this.style.fadedOpacity : 1;
    return {
      id: edge.id,
      from: edge.from,
      to: edge.to,
      arrows: edge.arrows,
      width: role.width * unit,
      dashes: role.dash.length ? role.dash.map((length) => length * unit) : false,
      color: { color: this.shade(role.color), opacity, inherit: false },
      smooth: edge.smooth ?? { enabled: false },
      selfReference: { ...edge.selfReference, size: this.style.loopRadius * unit },
    };
  }

  // A small sample of a role, for the legend.
  swatch(kind, name) {
    const canvas = element("canvas", { width: 66, height: 42, "aria-hidden": "true" });
    const context = canvas.getContext("2d");
    if (kind === "node") {
      this.node(context, { role: name, text: "     " }, 33, 21, 1.5, false);
      return canvas;
    }
    const role = this.style.edge[name];
    context.strokeStyle = this.shade(role.color);
    context.lineWidth = role.width * 2.5;
    context.setLineDash(role.dash.map((length) => length * 2.2));
    context.moveTo(0, 21);
    context.lineTo(66, 21);
    context.stroke();
    return canvas;
  }
}
