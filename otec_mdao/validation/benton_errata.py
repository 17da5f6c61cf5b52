"""From the replica of Benton's program to our plant, one erratum at a time."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.mdao.model.warn_once import muted
from otec_mdao.search.build import build_problem
from otec_mdao.search.historical import schemes
from otec_mdao.validation.benton_replica import Design, Fix, Replica

STEPS = {
    Fix.REPLICA: "the 1977 program",
    Fix.PRANDTL: "E1: seawater's Prandtl number as in Appendix VII",
    Fix.CONDENSER: "E2: the condenser converged, with Chen's law",
    Fix.VELOCITY_FLOOR: "E3: no floor on the condenser's velocity",
    Fix.SEAWATER_COOLING: "E4a: the seawater cools along each tube",
    Fix.SATURATED_POOL: "E4b: only saturated liquid boils",
    Fix.UNROUNDED: "McNelly's exponents unrounded",
}


@dataclass(frozen=True)
class Searched:
    """The replica's best design for each tube."""

    design: Design
    columns: dict[str, np.ndarray]

    @property
    def wpd(self) -> np.ndarray:
        """NaN for a tube that breaks a limit, or gives no power, at every velocity."""
        wpd = self.columns["wpd"]
        return np.where((self.columns["violation"] == 0) & (wpd > 0), wpd, np.nan)

    @property
    def best(self) -> int:
        """The best tube."""
        return int(np.nanargmax(self.wpd))


def searched_at(replica: Replica, points: np.ndarray) -> Searched:
    """The replica at a scheme's points."""
    design = replica.design(schemes.trial_at(points))
    return Searched(design, replica.run(design))


@cache
def search(replica: Replica) -> dict[int, Searched]:
    """The replica under schemes 1 and 2, the second sliding to the best WPD."""
    symmetric = schemes.scheme_1(replica, len(schemes.tube_grid()[0]))
    points = {1: symmetric, 2: schemes.scheme_2(replica, symmetric)}
    return {scheme: searched_at(replica, each) for scheme, each in points.items()}


@dataclass(frozen=True)
class Corrections:
    """WPD at each step, and then on our plant."""

    held: list[float]
    """At the design that is best for the replica."""
    best: list[float]
    """With the design searched again, by scheme 2."""


def fix_errata(fluid: str, case: Case) -> Corrections:
    """WPD as each erratum is fixed. The plant of `case` is run at the last step's two designs."""
    searches = [search(Replica(fluid, step=step))[2] for step in Fix]
    tubes = (searches[0].best, searches[-1].best)
    first = searches[0].design
    held = [Replica(fluid, step=step).run(first)["wpd"][tubes[0]] for step in Fix]
    last = Replica(fluid, step=max(Fix))

    problem = build_problem(case, num_nodes=2)
    ends = [vars(each) | last.run(each) for each in (first, searches[-1].design)]
    for role, temperature in (("evaporator", "boiling"), ("condenser", "condensing")):
        for name, column, units in (
            ("tube_diameter", "bore", "ft"),
            ("tube_length", "length", "ft"),
            ("saturation_temperature", temperature, "degF"),
            ("velocity", f"{role}.velocity", "ft/s"),
        ):
            values = [end[column][tube] for end, tube in zip(ends, tubes, strict=True)]
            problem.set_val(f"{role}.{name}", values, units=units)
    with muted():
        problem.run_model()
    ours = np.where(problem.get_val("plant.status") == 0, problem.get_val("cost.wpd"), np.nan)
    best = [each.wpd[each.best] for each in searches]
    return Corrections([float(x) for x in (*held, ours[0])], [float(x) for x in (*best, ours[1])])
