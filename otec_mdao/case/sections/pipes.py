"""The depth of the cold pipes' sump, and advice on their number."""

from collections.abc import Mapping

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Let the sump be as deep as a bore that the user has set needs."""
    limit, search = "cold_pipe.maximum_drawdown", case.search
    is_set = "cold_pipe.velocity" not in search.bounds or "cold_pipe.diameter" in search.limits
    if is_set and limit in case.values and limit not in case.entries:
        case.values[limit] = case.layout.inputs[limit].limits[1]


def count_notes(case: Case, values: Mapping[str, float]) -> list[str]:
    """Advice on the cold pipes that a plant has ended with, where no search takes any away."""
    count = values.get("cold_pipe.count", 1)
    if count <= 1 or case.layout.assumptions.seawater_works or "cold_pipe.count" in case.entries:
        return []
    return [f"This plant has {count:.0f} cold pipes. Fewer may be cheaper: try cold_pipe.count."]
