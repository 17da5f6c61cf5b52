"""Our central cost of the plants and seawater systems for which someone else has given a total."""

from dataclasses import dataclass

import numpy as np

from otec_mdao.case.load import load_case
from otec_mdao.components.cost import central
from otec_mdao.components.cost.capital_cost import range_factor
from otec_mdao.studies.appraisal.quotations import unquoted_costs
from otec_mdao.studies.design.points import optimize_points
from otec_mdao.validation.published import published_rows

_WALL_RATIO = 16


@dataclass(frozen=True)
class Total:
    """In millions of 2021 dollars."""

    name: str
    kind: str
    """`built`, or for a plant that never was, `promoter` or `study`."""
    theirs: float
    ours: float
    factor: float
    """Our range is `ours` divided and multiplied by this."""
    source: str

    @property
    def ratio(self) -> float:
        """Ours over theirs."""
        return self.ours / self.theirs

    @property
    def is_in_range(self) -> bool:
        """Whether theirs lies between our P10 and our P90."""
        return 1 / self.factor <= self.ratio <= self.factor


def totals() -> list[Total]:
    """Each plant is our default one, optimised at that size for 26 and 4.5 degC."""
    return [*map(_plant, published_rows("cost_totals.csv")), *_seawater_systems()]


def _plant(row: dict[str, str]) -> Total:
    keys = {"cost.siting": row["siting"], "plant.rated_power": row["net_power"]}
    if row["gross_power"]:
        keys = {"cost.siting": row["siting"], "plant.gross_power": row["gross_power"]}
    case = load_case({key: value for key, value in keys.items() if value})
    best = optimize_points(case, {}, 1)
    values = {name: float(x[0]) if best.good[0] else np.nan for name, x in best.values.items()}
    costs = unquoted_costs(case, values)
    ours = sum(cost for item, cost in costs.items() if item not in row["left_out"].split())
    factor = values["cost.total_p90"] / values["cost.total"]
    theirs = float(row["million_usd_2021"])
    return Total(row["name"], row["kind"], theirs, ours / 1e6, factor, row["source"])


def _seawater_systems() -> list[Total]:
    """NELHA's bore and surface pipe, and Tahiti's bore and outfall, are assumed."""
    factor = float(range_factor(np.float64(0)))
    return [
        Total(
            "NELHA's seawater system, 2001",
            "built",
            32.9,
            _seawater_system(1.27, 2743, 165, (1.703, 2.555)),
            factor,
            "Honolulu Advertiser, 6 November 2001: 21.5 million USD",
        ),
        Total(
            "Tahiti's hospital cooling, 2021",
            "built",
            35.4,
            _seawater_system(0.63, 3800, 300, (0.278,)),
            factor,
            "batirama.com, 2021: 30 million EUR, with a cooling plant that we leave out",
        ),
    ]


def _seawater_system(bore: float, deep: float, other: float, flows: tuple[float, ...]) -> float:
    """A deep pipe and a short one of the same bore, with their pumps, on the shore."""
    wall = bore / _WALL_RATIO
    mass = np.pi * wall * (bore + wall) * (deep + other) * central.PIPE_DENSITY
    costs = {
        "pipes": central.PIPE_PRICES["shore"] * mass,
        "pumps": sum(central.seawater_pumps(np.float64(each)) for each in flows),
        "shore_works": central.shore_works(central.space(0, sum(flows))),
        "deployment": central.work_ashore(central.laying_days(1, deep, bore), 2 * bore),
    }
    return float(sum(cost * (1 + central.markup(item)) for item, cost in costs.items())) / 1e6
