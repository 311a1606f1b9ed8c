"""How much room things take, so that layouts and renderers agree."""

import unicodedata
from functools import lru_cache

LABEL_SIZE = 13
NODE_HEIGHT = 24
LOOP_RADIUS = 12


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """A generous estimate in pixels, at `LABEL_SIZE`."""
    return sum(_character_width(character) for character in text)


def node_width(label: str) -> float:
    return max(NODE_HEIGHT, text_width(label) + 12)


def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "mwMW@%…":
        return LABEL_SIZE
    if character in " .,:;'|!iIjl":
        return 4.5
    return 9.0 if character.isupper() else 7.6
