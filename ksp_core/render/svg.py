"""A drawing as SVG. Its text stays text, to be searched, edited and shown in any script."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ksp_core.render.drawing import PAPER, Drawing, Label, Outline, Path, short

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def svg(drawing: Drawing) -> str:
    size = {"width": short(drawing.width), "height": short(drawing.height)}
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            **size,
            "viewBox": f"0 0 {size['width']} {size['height']}",
            "role": "img",
            "font-family": "'DejaVu Sans', Helvetica, Arial, sans-serif",
            "stroke-linejoin": "round",
        },
    )
    SubElement(root, "title").text = Label(drawing.title).printed
    SubElement(root, "rect", size, fill=PAPER)
    root.extend(_path(mark) if isinstance(mark, Path) else _text(mark) for mark in drawing.marks)
    indent(root)
    return tostring(root, encoding="unicode") + "\n"


def _steps(outline: Outline, closed: bool) -> str:
    commands = []
    for index, segment in enumerate(outline):
        command = "M" if index == 0 else "L" if len(segment) == 1 else "C"
        commands.append(command + " ".join(f"{short(at.real)},{short(at.imag)}" for at in segment))
    return "".join(commands) + ("Z" if closed else "")


def _path(path: Path) -> Element:
    steps = "".join(_steps(outline, path.closed) for outline in path.outlines)
    element = Element("path", d=steps, fill=path.fill or "none")
    if path.fill_opacity < 1:
        element.set("fill-opacity", short(path.fill_opacity))
    if path.stroke_opacity < 1:
        element.set("stroke-opacity", short(path.stroke_opacity))
    if path.stroke:
        element.attrib |= {"stroke": path.stroke, "stroke-width": short(path.width)}
    if path.dash:
        element.set("stroke-dasharray", " ".join(map(short, path.dash)))
    return element


def _text(label: Label) -> Element:
    element = Element("text", x=short(label.x), y=short(label.baseline), fill=label.color)
    element.attrib |= {"font-size": short(label.size), "text-anchor": _ANCHORS[label.align]}
    if label.bold:
        element.set("font-weight", "bold")
    if "  " in label.printed:
        element.set("xml:space", "preserve")
    element.text = label.printed
    return element
