"""How many of a study's points have each kind of status."""

import re
from collections import Counter
from collections.abc import Iterable

_FIGURE = re.compile(r"-?\d[\d.,e+-]*")
_MOST_KINDS = 20


class StatusTally:
    """Statuses that differ only in their figures are of one kind."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}

    def add(self, statuses: Iterable[str]) -> None:
        """Count more points."""
        for status, count in Counter(statuses).items():
            kind = _FIGURE.sub("", status)
            self.counts[kind] += count
            self._examples.setdefault(kind, status)

    def commonest(self) -> list[tuple[int, str]]:
        """The count of each of the commonest kinds, and its first example."""
        return [(n, self._examples[kind]) for kind, n in self.counts.most_common(_MOST_KINDS)]
