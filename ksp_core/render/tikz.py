r"""A drawing as TikZ, in a file that compiles by itself and can also be `\input`."""

from string import Template

from ksp_core.render.drawing import POINTS_PER_PIXEL, Drawing, Label, Mark, Path, Point, short
from ksp_core.render.latex import latex

_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
#: Text is set at this size and then scaled, because the standard fonts come in few sizes.
_FONT_SIZE = 10

_FILE = Template(r"""% Compile this file with pdflatex, or \input it in a document that loads tikz.
\ifdefined\tikzpicture\else
  \documentclass{article}
  \usepackage[paperwidth=$width, paperheight=$height, margin=0pt]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}
  \def\kspEndDocument{\end{document}}
  \begin{document}\noindent
\fi
\begin{tikzpicture}[x=${pixel}bp, y=-${pixel}bp, line join=round,
    every node/.style={inner sep=0pt, font=\fontsize{$font_size}{12}\sffamily}]
$body
\end{tikzpicture}%
\csname kspEndDocument\endcsname
""")


def tikz(drawing: Drawing) -> str:
    colors = _color_names(drawing.marks)
    lines = [
        rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for code, name in colors.items()
    ]
    lines.append(rf"\useasboundingbox (0,0) rectangle {_point((drawing.width, drawing.height))};")
    for mark in drawing.marks:
        lines.append(_path(mark, colors) if isinstance(mark, Path) else _label(mark, colors))
    return _FILE.substitute(
        width=_length(drawing.width + 1),
        height=_length(drawing.height + 1),
        pixel=POINTS_PER_PIXEL,
        font_size=_FONT_SIZE,
        body="\n".join(f"  {line}" for line in lines),
    )


def _color_names(marks: tuple[Mark, ...]) -> dict[str, str]:
    used = [
        color
        for mark in marks
        for color in ((mark.stroke, mark.fill) if isinstance(mark, Path) else (mark.color,))
    ]
    return {color: f"ksp{color[1:]}" for color in used if color}


def _path(path: Path, colors: dict[str, str]) -> str:
    options = [f"fill={colors[path.fill]}"] if path.fill else []
    if path.fill_opacity < 1:
        options.append(f"fill opacity={short(path.fill_opacity)}")
    if path.stroke:
        options += [f"draw={colors[path.stroke]}", f"line width={_length(path.width)}"]
    if path.dash:
        turns = (f"{('on', 'off')[i % 2]} {_length(length)}" for i, length in enumerate(path.dash))
        options.append(f"dash pattern={' '.join(turns)}")
    return rf"\path[{', '.join(options)}] {' '.join(map(_course, path.parts))};"


def _course(path: Path) -> str:
    (start,), *segments = path.segments
    course = [_point(start)]
    for segment in segments:
        joint = "-- {}" if len(segment) == 1 else ".. controls {} and {} .. {}"
        course.append(joint.format(*map(_point, segment)))
    course += ["-- cycle"] * path.closed
    return " ".join(course)


def _label(label: Label, colors: dict[str, str]) -> str:
    source = latex(label.printed)
    if source is None:
        from ksp_core.render.fonts import contours

        return "\n    ".join(
            [rf"\fill[{colors[label.color]}]", *map(_course, contours(label)), ";"]
        )
    scale = short(label.size * POINTS_PER_PIXEL / _FONT_SIZE)
    options = f"anchor={_ANCHORS[label.align]}, scale={scale}, text={colors[label.color]}"
    text = rf"\bfseries {source}" if label.bold else source
    return rf"\node[{options}] at {_point((label.x, label.baseline))} {{{text}}};"


def _point(point: Point) -> str:
    return f"({short(point[0])},{short(point[1])})"


def _length(pixels: float) -> str:
    return f"{short(pixels * POINTS_PER_PIXEL)}bp"
