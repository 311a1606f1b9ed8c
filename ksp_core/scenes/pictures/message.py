"""A sentence in the place of a picture that has nothing to show."""

from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.metrics import text_width
from ksp_core.scenes.scene import Picture, Text


def message_picture(title: str, sentence: str, note: str = "") -> Picture:
    width = max(0.8 * HALF.real, text_width(sentence))
    height = 0.8 * HALF.imag
    return Picture(title, width, height, texts=(Text(sentence, width / 2, height / 2),), note=note)
