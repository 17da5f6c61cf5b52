"""The depth of the cold pipes' sump, and advice on their number."""

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Let the sump be as deep as a bore that the user has set needs."""
    limit, search = "cold_pipe.maximum_drawdown", case.search
    is_set = "cold_pipe.velocity" not in search.bounds or "cold_pipe.diameter" in search.limits
    if is_set and limit in case.values and limit not in case.entries:
        case.values[limit] = case.layout.inputs[limit].limits[1]
