"""How many of a study's points have each kind of status."""

from collections import Counter
from collections.abc import Hashable, Iterable

from otec_mdao.core.messages import subject_of

_MOST_KINDS = 20


class StatusTally:
    """Statuses that differ only in their figures are of one kind."""

    def __init__(self) -> None:
        self.counts: Counter[Hashable] = Counter()
        self._examples: dict[Hashable, str] = {}

    def add(self, statuses: Iterable[str]) -> None:
        """Count more points."""
        for status, count in Counter(statuses).items():
            kind = subject_of(status)
            self.counts[kind] += count
            self._examples.setdefault(kind, status)

    def commonest(self) -> list[tuple[int, str]]:
        """The count of each of the commonest kinds, and its first example."""
        return [(n, self._examples[kind]) for kind, n in self.counts.most_common(_MOST_KINDS)]


def commonest_failures(statuses: Iterable[str]) -> list[tuple[int, str]]:
    """The tally of the statuses that are not `ok`."""
    tally = StatusTally()
    tally.add(each for each in statuses if each != "ok")
    return tally.commonest()
