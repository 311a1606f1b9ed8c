"""How much room things take, so that layouts and renderers agree."""

import unicodedata
from functools import lru_cache

LABEL_SIZE = 13
NODE_HEIGHT = 24
#: A node is this much wider than its label.
NODE_PADDING = 12
DOT_SIZE = 10
LOOP_RADIUS = 12
EDGE_LABEL_HEIGHT = 16
#: An edge's label lies on a patch of paper this much wider than itself.
EDGE_LABEL_PADDING = 6
#: From a loop to the near side of its label.
LOOP_LABEL_GAP = 3
#: An arrowhead is this long, and two thirds as wide.
ARROW_LENGTH = 9
HALO_WIDTH = 5
FRAME_RADIUS = 8


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """A generous estimate in pixels, at `LABEL_SIZE`."""
    return sum(_character_width(character) for character in text)


def node_width(label: str) -> float:
    return max(NODE_HEIGHT, text_width(label) + NODE_PADDING)


def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "mwMW@%…":
        return LABEL_SIZE
    if character in " .,:;'|!iIjl":
        return 4.5
    return 9.0 if character.isupper() else 7.6
