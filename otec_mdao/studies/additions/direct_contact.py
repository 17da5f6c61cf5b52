"""What a plant with a direct-contact boiler leaves out."""

from otec_mdao.case.case import Case
from otec_mdao.studies.result import Result


def extend(case: Case, result: Result) -> None:
    """Say so in the result's notes."""
    if case.choices.get("evaporator.type") == "direct-contact":
        result.notes.append(
            "The direct-contact boiler's price is assumed. Its steam and superheat cool the warm water, "
            "but neither turbine nor condenser sees them. Its vessel stands where the sea balances its "
            "pressure. Working fluid lost to the sea, and air drawn from it, are not counted."
        )
