"""Drawings as PNG and PDF, painted by matplotlib. Import this module late: matplotlib is slow."""

import io
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path as CodedPath
from matplotlib.transforms import Affine2D

from ksp_core.model.prose import POWER
from ksp_core.model.stopping import until_told
from ksp_core.render.drawing import PAPER, POINTS_PER_PIXEL, Drawing, Label, Path
from ksp_core.render.fonts import MATPLOTLIB_LOCK, is_truetype, letter_shapes, lettering, set_width

_PIXELS_PER_INCH = 96
_PNG_SHARPNESS = 3
_PNG_MOST_PIXELS = 16_000_000


def png(drawing: Drawing) -> bytes:
    sharpness = min(_PNG_SHARPNESS, math.sqrt(_PNG_MOST_PIXELS / (drawing.width * drawing.height)))
    file = io.BytesIO()
    with MATPLOTLIB_LOCK:
        FigureCanvasAgg(_figure(drawing, sharpness)).print_png(file)  # type: ignore[no-untyped-call]
    return file.getvalue()


def pdf(pages: Iterable[Drawing], title: str) -> bytes:
    """Without a date, so that the same pages give the same file. A stop ends it at that page."""
    file = io.BytesIO()
    metadata = {"Title": Label(title).printed, "CreationDate": None}
    document = PdfPages(file, metadata=metadata)
    # Page by page, so that a long document does not hold up other visitors' downloads.
    for page in until_told(pages):
        with _writing_pdf():
            figure = _figure(page)
            document.savefig(figure, bbox_inches=figure.bbox_inches)  # type: ignore[no-untyped-call]
    with _writing_pdf():
        document.close()  # type: ignore[no-untyped-call]
    return file.getvalue()


@contextmanager
def _writing_pdf() -> Iterator[None]:
    """Type 42 is TrueType. matplotlib's default is Type 3, which publishers refuse."""
    with MATPLOTLIB_LOCK, rc_context({"pdf.fonttype": 42}):
        yield


def _figure(drawing: Drawing, sharpness: float = 1) -> Figure:
    inches = (drawing.width / _PIXELS_PER_INCH, drawing.height / _PIXELS_PER_INCH)
    figure = Figure(inches, dpi=_PIXELS_PER_INCH * sharpness, facecolor=PAPER)
    figure.add_artist(_Page(drawing))
    return figure


class _Page(Artist):
    """Hands marks straight to the renderer: faster than an artist each, and never as mathtext."""

    def __init__(self, drawing: Drawing) -> None:
        super().__init__()
        self.drawing = drawing

    def draw(self, renderer: RendererBase) -> None:
        scale = float(renderer.points_to_pixels(POINTS_PER_PIXEL))  # type: ignore[arg-type]
        to_canvas = Affine2D().translate(0, -self.drawing.height).scale(scale, -scale)
        for mark in self.drawing.marks:
            if isinstance(mark, Path):
                _paint_path(renderer, mark, to_canvas)
            elif mark.printed.strip():
                _paint_label(renderer, mark, to_canvas, scale)


def _paint_path(renderer: RendererBase, path: Path, to_canvas: Affine2D) -> None:
    points, codes = [], []
    for outline in path.outlines:
        points += [point for segment in outline for point in segment]
        codes.append(CodedPath.MOVETO)
        for segment in outline[1:]:
            codes += [CodedPath.LINETO if len(segment) == 1 else CodedPath.CURVE4] * len(segment)
        if path.closed:
            points.append(outline[0][0])
            codes.append(CodedPath.CLOSEPOLY)
    pen = renderer.new_gc()
    pen.set_foreground(to_rgba(path.stroke or path.fill, path.stroke_opacity))
    pen.set_linewidth(path.width * POINTS_PER_PIXEL if path.stroke else 0)
    pen.set_dashes(0, [length * POINTS_PER_PIXEL for length in path.dash] or None)
    pen.set_snap(False)
    fill = to_rgba(path.fill, path.fill_opacity) if path.fill else None
    vertices = [(point.real, point.imag) for point in points]
    renderer.draw_path(pen, CodedPath(vertices, codes), to_canvas, fill)


def _runs(label: Label) -> Iterator[Label]:
    """The pieces of a label with powers, each at its own height and size."""
    for number, text in enumerate(POWER.split(label.text)):
        run = label._replace(text=text, has_powers=False)
        if number % 2:
            yield from _runs(run._replace(y=run.y - 0.3 * run.size, size=0.7 * run.size))
        elif text:
            yield run


def _paint_label(renderer: RendererBase, label: Label, to_canvas: Affine2D, scale: float) -> None:
    if label.has_powers:
        left = label.x
        for run in _runs(label):
            _paint_label(renderer, run._replace(x=left), to_canvas, scale)
            left += set_width(run) + 0.06 * run.size
        return
    text, shared_font = lettering(label)
    font = shared_font.copy()
    font.set_size(label.size * POINTS_PER_PIXEL)
    width = 0.0 if label.align == "left" else set_width(label)
    x, y = to_canvas.transform((label.start(width), label.baseline))
    pen = renderer.new_gc()
    pen.set_foreground(label.color)
    if not is_truetype(font):  # matplotlib would embed it in a PDF under the wrong type
        pen.set_linewidth(0)
        shapes = letter_shapes(text, font, label.size * scale)
        renderer.draw_path(pen, shapes, Affine2D().translate(x, y), to_rgba(label.color))
        return
    if renderer.flipy():
        y = renderer.get_canvas_width_height()[1] - y
    renderer.draw_text(pen, x, y, text, font, angle=0, ismath=False)
