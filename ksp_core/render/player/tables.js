// A picture as tables, for screen readers, the keyboard, and pictures too dense to read.

function pictureTables(picture, player) {
  const names = new Map(picture.nodes.map((node) => [node.id, node.text ?? ""]));
  const name = (item) =>
    item.key
      ? button(item.text ?? item.key, () => player.choose(item.key), { "data-item": item.id })
      : (item.text ?? "");
  const role = (kind, item) => player.meaning(kind, item.role) + (item.lit ? ", ringed" : "");
  const nodes = picture.nodes.map((node) => [name(node), role("node", node), player.tipOf(node)]);
  const edges = picture.edges.map((edge) => [
    `${names.get(edge.from)} – ${names.get(edge.to)}`,
    edge.text ? name(edge) : "",
    role("edge", edge),
    player.tipOf(edge),
  ]);
  const texts = picture.texts.map(([text]) => [text]);
  return [
    table(`${picture.title}: nodes`, ["Name", "Role", "About"], nodes),
    table(`${picture.title}: lines`, ["Between", "Name", "Role", "About"], edges),
    table(`${picture.title}: writing`, ["Text"], texts),
  ];
}

function table(caption, headings, rows) {
  if (!rows.length) return "";
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element(
    "table",
    {},
    element("caption", {}, caption),
    element("thead", {}, row("th", headings)),
    element("tbody", {}, ...rows.map((cells) => row("td", cells))),
  );
}
