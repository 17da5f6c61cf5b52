"""A limit on a pipe's bore frees its velocity, which is how a search can meet that limit."""

import math

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.plants.piping import VELOCITIES

KEYS: dict[str, str] = {}
_PIPES = ("warm_pipe", "cold_pipe")


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A bore and a velocity each replace the other."""
    for pipe in _PIPES:
        for one, other in (("diameter", "velocity"), ("velocity", "diameter")):
            if f"{pipe}.{one}" in overrides:
                entries.pop(f"{pipe}.{other}", None)
                entries.pop(f"optimize.vary.{pipe}.{other}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Refuse a pipe that is given both, or a part of a pipe."""
    for pipe in _PIPES:
        if f"{pipe}.diameter" in entries and f"{pipe}.velocity" in entries:
            raise entries[f"{pipe}.diameter"].error(
                f"follows from {pipe}.velocity, which is given too. Give one of them"
            )


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """This runs after the `optimize` section, by the order of their names."""
    search = case.settings["optimize"]
    varies_all = not search.typed_bounds
    for pipe in _PIPES:
        if (count := case.entries.get(f"{pipe}.count")) and case.values[count.key] % 1:
            raise count.error("must be a whole number")
        name = f"{pipe}.velocity"
        limited = math.isfinite(search.limits.get(f"{pipe}.diameter", (0, math.inf))[1])
        held = name in case.entries and case.entries[name].overrides
        if limited and varies_all and name in case.values.keys() - search.bounds and not held:
            search.bounds[name] = search.wanted_bounds[name] = VELOCITIES
            search.typed_bounds[name] = VELOCITIES
    _note_count(case)


def _note_count(case: Case) -> None:
    for link in case.layout.links:
        if "cold_pipe.count" in link.outputs.values():
            values = dict(case.values)
            link.run(values)
            if (count := values["cold_pipe.count"]) > 1:
                case.notes.append(
                    f"The {count:.0f} cold pipes are enough for a usual plant of this rating, and no "
                    "search varies their number. Fewer may be cheaper: try cold_pipe.count."
                )
