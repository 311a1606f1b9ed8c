"""What one coloring's search costs, in work and in memory."""

from ksp_core.search.budget import OutOfBudget, WorkBudget

MOST_BYTES = 250_000_000

_BYTES_OF_AN_OBJECT = 120
_WORK_OF_AN_OBJECT = 3
#: A mask this much wider takes one more unit of work to compare.
_BITS_PER_UNIT = 4_000


class Meter:
    """Charges the budget for masks of this many bits. No budget buys more than `MOST_BYTES`."""

    def __init__(self, budget: WorkBudget, bits: int) -> None:
        self.budget = budget
        self._work_of_a_look = 1 + bits // _BITS_PER_UNIT
        self._bytes_of_a_mask = bits // 8
        self._room = MOST_BYTES

    def look(self, masks: int) -> None:
        self.budget.spend(masks * self._work_of_a_look)

    def keep(self, masks: int, other_objects: int = 0) -> None:
        objects = masks + other_objects
        self.budget.spend(_WORK_OF_AN_OBJECT * (masks * self._work_of_a_look + other_objects))
        self._room -= objects * _BYTES_OF_AN_OBJECT + masks * self._bytes_of_a_mask
        if self._room < 0:
            raise OutOfBudget("memory")
