"""Fonts for any script: matplotlib's own DejaVu Sans, then whatever this computer has."""

import threading
from functools import cache, lru_cache

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.path import Path as CodedPath
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from ksp_core.render.drawing import Label, Path, Segment, quadratic
from ksp_core.render.missing import note_missing

#: matplotlib is not thread-safe, and the app serves each visitor in a thread.
MATPLOTLIB_LOCK = threading.RLock()

_OWN_FAMILY = "DejaVu Sans"
_MISSING = "□"


def lettering(label: Label) -> tuple[str, FontProperties]:
    """The text, with a box for each character that no font has, and the fonts that draw it."""
    families = {character: _family_with(character) for character in label.printed}
    note_missing(character for character, family in families.items() if family is None)
    text = "".join(character if families[character] else _MISSING for character in label.printed)
    needed = tuple(dict.fromkeys([_OWN_FAMILY, *filter(None, families.values())]))
    return text, _font(needed, label.bold)


def set_width(label: Label) -> float:
    """For aligning it: with its letters joined and kerned, it may take less than its room."""
    text, font = lettering(label)
    width = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
    return width * label.size / font.get_size()


def is_truetype(font: FontProperties) -> bool:
    """Not so if it falls back on a font with PostScript outlines, as many for Chinese have."""
    return all(map(_has_truetype_outlines, font.get_family()))


def letter_shapes(text: str, font: FontProperties, size: float) -> CodedPath:
    # Not a TextPath, which takes $ for mathematics and fails on a text that has no ink.
    points, codes = text_to_path.get_text_path(font, text)
    return CodedPath(points, codes).transformed(Affine2D().scale(size / text_to_path.FONT_SCALE))


def contours(label: Label) -> Path:
    """The outlines of the label's letters, for a format that has no font for them."""
    with MATPLOTLIB_LOCK:
        letters = letter_shapes(*lettering(label), label.size)
        left = label.start(set_width(label))
    found: list[list[Segment]] = []
    for numbers, code in letters.iter_segments(simplify=False):
        points = numbers.reshape(-1, 2).tolist()
        segment = tuple(complex(left + x, label.baseline - y) for x, y in points)
        if code == CodedPath.MOVETO:
            found.append([segment])
        elif code == CodedPath.CURVE3:
            found[-1].append(quadratic(found[-1][-1][-1], *segment))
        elif code != CodedPath.CLOSEPOLY:
            found[-1].append(segment)
    return Path(tuple(map(tuple, found)), closed=True, fill=label.color)


@lru_cache(maxsize=64)
def _font(families: tuple[str, ...], bold: bool) -> FontProperties:
    weight = "bold" if bold else "normal"
    return FontProperties(family=families, style="normal", weight=weight, stretch="normal")


@lru_cache(maxsize=4096)
def _family_with(character: str) -> str | None:
    for family in _families():
        if get_font(findfont(_font((family,), bold=False))).get_char_index(ord(character)):
            return family
    return None


@cache
def _has_truetype_outlines(family: str) -> bool:
    """Only they have version 1 of the table maxp."""
    table = get_font(findfont(_font((family,), bold=False))).get_sfnt_table("maxp")
    return table is not None and table["version"][0] == 1


@cache
def _families() -> list[str]:
    """Without the TeX fonts, whose characters sit in odd places, and the font of placeholders."""
    upright = {
        font.name for font in fontManager.ttflist if font.style == "normal" and font.weight == 400
    }
    usable = (name for name in upright if not name.startswith(("cm", "Last Resort")))
    return [_OWN_FAMILY, *sorted(usable, key=lambda name: ("Sans" not in name, name))]
