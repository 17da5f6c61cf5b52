"""The keys of the seawater pipes that depend on each other: bore, velocity and count."""

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.mdao.model.network import Network

_PIPES = ("warm_pipe", "cold_pipe", "warm_discharge", "cold_discharge")


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A bore and a velocity each replace the other, and a count replaces its adjustment."""
    for key in overrides:
        if key.endswith(".count"):
            entries.pop(f"{key}_adjustment", None)
    for pipe in _PIPES:
        for one, other in (("diameter", "velocity"), ("velocity", "diameter")):
            if f"{pipe}.{one}" in overrides:
                entries.pop(f"{pipe}.{other}", None)
                entries.pop(f"optimize.vary.{pipe}.{other}", None)


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Refuse a pipe that is given both."""
    for pipe in _PIPES:
        if f"{pipe}.diameter" in entries and f"{pipe}.velocity" in entries:
            raise entries[f"{pipe}.diameter"].error(
                f"follows from {pipe}.velocity, which is given too. Give one of them"
            )


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Refuse a part of a pipe, and say where several are assumed."""
    for pipe in _PIPES:
        if (count := case.entries.get(f"{pipe}.count")) and case.values.get(count.key, 0) % 1:
            raise count.error("must be a whole number")
    _note_count(case)


def _note_count(case: Case) -> None:
    for link in case.layout.links:
        if "cold_pipe.count" in link.outputs.values():
            values = case.values | {"cold_pipe.count_adjustment": 0.0}
            for each in Network(case.layout.links, {}).upstream(
                ["cold_pipe.count"], case.layout.links
            ):
                each.run(values)
            if (count := values["cold_pipe.count"]) > 1:
                search = "adds more only if it must. Fewer may be cheaper: try cold_pipe.count"
                if case.layout.engineered:
                    search = "finds the best number, but on a large map adds more only if it must"
                case.notes.append(
                    f"Before any search, this rating has {count:.0f} cold pipes. A search {search}."
                )
