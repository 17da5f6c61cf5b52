"""One case at other depths of its cold intake."""

from dataclasses import replace
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.case.load import OUTDATED, change_case
from otec_mdao.core.messages import kind_of
from otec_mdao.plants.names import COLD_DEPTH


def at_depth(case: Case, depth: float, scan: dict[str, Any] | None = None) -> Case:
    """The case as typed, with the profile read at another depth, which a `scan` may have found."""
    moved = change_case(case, {COLD_DEPTH: f"{depth!r} m"})
    moved.entries[COLD_DEPTH] = replace(moved.entries[COLD_DEPTH], overrides=False)
    moved.search.held[:] = [name for name in moved.search.held if name != COLD_DEPTH]
    moved.notes += [note for note in case.notes if kind_of(note) == OUTDATED]
    moved.warnings += [each for each in case.warnings if kind_of(each) == OUTDATED]
    if scan:
        moved.site.depth_bounds, moved.site.depth_search = case.site.depth_bounds, scan
    return moved
