"""The sequential unconstrained minimisation technique, which Sheppard (1975) used."""

from collections.abc import Iterator

from otec_mdao.case.case import Case
from otec_mdao.case.methods.slsqp import least_pumping
from otec_mdao.case.problem import usual_design
from otec_mdao.mdao.drivers.sumt import SumtDriver


def driver(case: Case) -> SumtDriver:
    def fresh_starts() -> Iterator[dict[str, float]]:
        yield usual_design(case)
        yield least_pumping(case)

    return SumtDriver("plant.status", fresh_starts)
