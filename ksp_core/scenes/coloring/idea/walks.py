"""The pictures in which a dot is a walk or a trial: the grid, the table, the join, the trials."""

from collections.abc import Collection, Mapping, Sequence

from ksp_core.model.prose import counted
from ksp_core.scenes.coloring.idea.example import LOOPS, Colors, Example, Walk, bundle
from ksp_core.scenes.coloring.idea.sheet import CHIP_STEP, PALETTE, Sheet, drawn
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Trial

_DOT_STEP, _PILE_WIDTH = 13, 10
_ENTRY_HEIGHT, _ENTRY_WIDTH = 31, 330


class WalkPictures:
    """The walks from a1 to a3 in one trial. A walk keeps its id, so it falls into its entry."""

    def __init__(self, example: Example, trial: Trial) -> None:
        self._instance, self._coloring = example.trace.instance, trial.coloring
        self._walks = example.walks
        self._firsts, self._seconds = (bundle(self._instance, letter) for letter in "cd")
        #: The fullest entry first.
        self.table = dict(sorted(example.table(trial).items(), key=lambda one: -len(one[1])))
        self.colorful = {walk for walks in self.table.values() for walk in walks}
        #: The colors of the elements that all edges of a bundle share.
        self._common = frozenset.intersection(*self.table)

    def grid(self, is_colored: bool, lit: Collection[Walk] = ()) -> Picture:
        """A row for each first edge and a column for each second, headed by its name or colors."""

        def draw(sheet: Sheet) -> None:
            corner, to_first, to_second = complex(128, 108), 26j, 30 + 0j
            if sheet.is_upright:
                corner, to_first, to_second = complex(104, 108), 28 + 0j, 26j
            for names, along, away in (
                (self._firsts, to_first, to_second),
                (self._seconds, to_second, to_first),
            ):
                for number, name in enumerate(names):
                    self._head(sheet, name, corner + number * along, -away / abs(away), is_colored)
            for walk in self._walks:
                first, second = self._cell(walk)
                dot = self._dot(walk, corner + first * to_first + second * to_second, is_colored)
                sheet.nodes.append(dot._replace(lit=walk in lit))

        note = f"{len(self.colorful)} colorful" if is_colored else "one dot for each"
        return drawn("Walks from a1 to a3", f"{len(self._walks)} walks, {note}", draw)

    def falling(self, entries: int) -> Picture:
        """The first of the table's entries with their walks, and the other walks still waiting."""
        shown = dict([*self.table.items()][:entries])
        fallen = {walk for walks in shown.values() for walk in walks}

        def draw(sheet: Sheet) -> None:
            grid, table = (64 + 40j, 10 + 190j) if sheet.is_upright else (30 + 40j, 330 + 42j)
            sheet.texts.append(Text("Walks", grid.real - 5, grid.imag - 26, "left", strong=True))
            sheet.texts.append(Text("Table", table.real, table.imag - 28, "left", strong=True))
            for walk in (walk for walk in self._walks if walk not in fallen):
                first, second = self._cell(walk)
                at = grid + complex(second, first) * _DOT_STEP
                sheet.nodes.append(self._dot(walk, at, is_colored=True))
            for row, (colors, walks) in enumerate(shown.items()):
                pile = self._entry(sheet, colors, table + row * _ENTRY_HEIGHT * 1j)
                for number, walk in enumerate(walks):
                    column, level = divmod(number, 2)
                    at = pile + complex(column + 0.5, level - 0.5) * _DOT_STEP
                    sheet.nodes.append(self._dot(walk, at, is_colored=True))
            if sheet.is_upright:  # as tall from the start as it will be, so that nothing jumps
                sheet.texts.append(Text("", 0, table.imag + (len(self.table) - 1) * _ENTRY_HEIGHT))

        return drawn("The table of colorful walks", self._note(shown), draw)

    def counted_table(self) -> Picture:
        """For more walks than there is room for dots."""

        def draw(sheet: Sheet) -> None:
            down = len(self.table) if sheet.is_upright else -(-len(self.table) // 2)
            for number, (colors, walks) in enumerate(self.table.items()):
                column, row = divmod(number, down)
                at = complex(6 + column * (_ENTRY_WIDTH + 8), 42 + row * _ENTRY_HEIGHT)
                pile = self._entry(sheet, colors, at)
                sheet.texts.append(Text(counted(len(walks), "walk"), pile.real, pile.imag, "left"))

        return drawn("The table of colorful walks", self._note(self.table), draw)

    def joined(self, entry: Colors) -> Picture:
        """The two loops and the entry, with a column for each color."""

        def draw(sheet: Sheet) -> None:
            left, step = (40, 30) if sheet.is_upright else (142, 44)
            loops = [frozenset(self._colors_of(name)) for name in LOOPS]
            pieces = {
                f"the loop {LOOPS[0]} at a1": loops[0],
                "some walk from a1 to a3": entry,
                f"the loop {LOOPS[1]} at a3": loops[1],
            }
            for row, (heading, colors) in enumerate(pieces.items()):
                y = 75 + 90 * row
                sheet.texts.append(Text(heading, left - 20, y - 34, "left"))
                sheet.frames.append(Frame(left - 22, y - 20, sheet.width - left + 22, y + 20))
                for color in colors:
                    at = complex(left + color * step, y)
                    sheet.nodes.append(PALETTE.chip(_chip_id(colors, color), color, at))

        return drawn("Joining three entries", "one column for each color", draw)

    def _head(self, sheet: Sheet, name: str, at: complex, away: complex, is_colored: bool) -> None:
        if not is_colored:
            # Names are wider than their columns, so along the top they take turns in two lines.
            at += away * (30 + 26 * (int(name[1:]) % 2) if away.imag else 40)
            sheet.nodes.append(Node(name, name, at.real, at.imag, "outside", name))
            return
        for number, color in enumerate(reversed(self._colors_of(name)), 1):
            chip = PALETTE.chip(f"{name} {number}", color, at + away * (3 + 26 * number))
            sheet.nodes.append(chip._replace(tip=f"An element of {name}"))

    def _entry(self, sheet: Sheet, colors: Colors, at: complex) -> complex:
        """Draws the entry from its left end, and returns where the room for its walks begins."""
        x, y = at.real, at.imag
        sheet.frames.append(Frame(x, y - 14.5, x + _ENTRY_WIDTH, y + 14.5))
        in_order = sorted(colors, key=lambda color: (color not in self._common, color))
        for number, color in enumerate(in_order):
            place = at + 18 + number * CHIP_STEP
            sheet.nodes.append(PALETTE.chip(_chip_id(colors, color), color, place))
        return at + _ENTRY_WIDTH - _PILE_WIDTH * _DOT_STEP - 16

    def _dot(self, walk: Walk, at: complex, is_colored: bool) -> Node:
        role: NodeRole = "slot" if is_colored and walk not in self.colorful else "token"
        name = f"{walk.first}, {walk.second}"
        return Node(name, "", at.real, at.imag, role, tip=f"The walk {name}")

    def _cell(self, walk: Walk) -> tuple[int, int]:
        return self._firsts.index(walk.first), self._seconds.index(walk.second)

    def _colors_of(self, name: str) -> list[int]:
        return [self._coloring[element] for element in self._instance.sets[name]]

    @staticmethod
    def _note(table: Mapping[Colors, Sequence[Walk]]) -> str:
        walks = sum(map(len, table.values()))
        return f"{counted(walks, 'walk')} in {counted(len(table), 'entry', 'entries')}"


def trial_dots(trials: Sequence[Trial]) -> Picture:
    """A dot for each trial that fails, and the number of each that succeeds."""

    def draw(sheet: Sheet) -> None:
        across, step = (10, 33 + 22j) if sheet.is_upright else (20, 33 + 31j)
        for trial in trials:
            row, column = divmod(trial.number - 1, across)
            x, y = 26 + column * step.real, 24 + row * step.imag
            name = f"Trial {trial.number}"
            dot = Node(name, "", x, y, "slot", tip=name)
            found = dot._replace(label=str(trial.number), role="entering")
            sheet.nodes.append(found if trial.search.found else dot)

    return drawn("Trials", f"{len(trials)} trials, numbered where they succeed", draw)


def _chip_id(entry: Colors, color: int) -> str:
    return f"{sorted(entry)} {color}"
