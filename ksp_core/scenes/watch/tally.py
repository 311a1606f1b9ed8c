"""The tries so far, as a table: a row for each outcome, and a column for each kind."""

from ksp_core.scenes.scene import Picture, Text
from ksp_core.scenes.watch.recording import Tally
from ksp_core.search.events import Event, Kind, Reason

TITLE = "Tries by outcome"
ACCEPTED = "accepted"

_NAMES_WIDTH, _COLUMN_WIDTH, _ROW_HEIGHT = 112, 62, 21
_LEAST_WIDTH, _LEAST_HEIGHT = 500, 200
_UPRIGHT_WIDTH = 356


def tally_picture(
    so_far: Tally, skipped: Tally, whole: Tally, note: str, now: Event | None
) -> Picture:
    """`skipped` are those of `so_far` that were not played. The `whole` round fixes the layout."""
    kinds = [kind for kind in Kind if any(kind is one for one, _ in whole)]
    reasons = [reason for reason in (*Reason, None) if any(reason is one for _, one in whole)]
    headings = [f"{kind}s" for kind in kinds] + ["(skipped)"] * bool(skipped)
    # The last column has its room from the start, so that nothing moves when it appears.
    needed = _NAMES_WIDTH + (len(kinds) + 1) * _COLUMN_WIDTH, (len(reasons) + 1) * _ROW_HEIGHT
    width, height = max(_LEAST_WIDTH, needed[0]), max(_LEAST_HEIGHT, needed[1])
    left, top = (width - needed[0]) / 2, (height - needed[1] + _ROW_HEIGHT) / 2

    def cell(text: str, row: int, column: int, strong: bool = False) -> Text:
        x = left + _NAMES_WIDTH + (column + 1) * _COLUMN_WIDTH - 2
        return Text(text, x, top + row * _ROW_HEIGHT, "right", strong)

    texts = [cell(heading, 0, column) for column, heading in enumerate(headings)]
    for row, reason in enumerate(reasons, 1):
        is_now = now is not None and now.reason is reason
        texts.append(Text(reason or ACCEPTED, left + 2, top + row * _ROW_HEIGHT, "left", is_now))
        counts = [so_far[kind, reason] for kind in kinds]
        counts += [sum(skipped[kind, reason] for kind in kinds)] * bool(skipped)
        lit = kinds.index(now.kind) if now and is_now else None
        texts += [
            cell(f"{count:,}" if count else "·", row, column, column == lit)
            for column, count in enumerate(counts)
        ]
    # A phone has no room for the margins.
    narrow = tuple(text._replace(x=(text.x - left) * _UPRIGHT_WIDTH / needed[0]) for text in texts)
    upright = Picture(TITLE, _UPRIGHT_WIDTH, height, texts=narrow, note=note)
    return Picture(TITLE, width, height, texts=tuple(texts), note=note, upright=upright)
