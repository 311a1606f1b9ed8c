"""Which set to search from next, so that a round looks only near what the last step changed.

A *stamp* is a number that tells when a set's conflicts last changed: the higher, the newer. Of the
sets in an improvement, one has the highest stamp, and we look for the improvement only from that
*newest* set. So the search from a set c may pass over every set that is newer than c.

This is what lets a round keep the work of earlier ones. Say the search from c found nothing of
size 3. A later step can change other sets, but that gives them higher stamps than c, so any new
improvement is found from one of them. Size 3 stays ruled out for c until c itself changes.
"""

import heapq
from collections.abc import Iterator
from itertools import count


class Worklist:
    """The sets that may still be the newest of an improvement, each with the size to try next.

    >>> worklist = Worklist(set_count=3)
    >>> worklist.renew(2, size=1), worklist.renew(0, size=2), worklist.renew(1, size=1)
    (1, 2, 3)
    >>> list(worklist.due(most=2))
    [(1, 1), (2, 1), (0, 2), (1, 2), (2, 2)]
    """

    def __init__(self, set_count: int) -> None:
        self.stamp = [0] * set_count
        self._clock = count(1)
        self._heap: list[tuple[int, int, int]] = []

    def renew(self, c: int, size: int) -> int:
        """Make c the newest set, to be searched from again, starting at this size."""
        self.stamp[c] = next(self._clock)
        heapq.heappush(self._heap, (size, c, self.stamp[c]))
        return self.stamp[c]

    def drop(self, c: int) -> None:
        """Leave c out of the search; its stamp is 0."""
        self.stamp[c] = 0

    def exhaust(self) -> None:
        """The set now due is the newest of no improvement at all, whatever the size."""
        heapq.heappop(self._heap)

    def next_size(self) -> int | None:
        """Every smaller size is ruled out. None if all sizes are."""
        heap = self._heap
        while heap and heap[0][2] != self.stamp[heap[0][1]]:
            heapq.heappop(heap)
        return heap[0][0] if heap else None

    def due(self, most: int) -> Iterator[tuple[int, int]]:
        """Pairs (set, size), by size and then in input order. Asking for more rules one out."""
        heap = self._heap
        while (size := self.next_size()) is not None and size <= most:
            _, c, stamp = entry = heap[0]
            yield c, size
            if heap and heap[0] is entry:
                heapq.heapreplace(heap, (size + 1, c, stamp))
