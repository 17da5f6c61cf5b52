"""Our totals, and the published sets' prices, beside outside figures. All are in 2021 dollars."""

from collections.abc import Iterator, Mapping
from math import sqrt
from statistics import geometric_mean

import openmdao.api as om

from otec_mdao.case.load import load_case
from otec_mdao.components.cost.capital_cost import CapitalCost
from otec_mdao.components.cost.prices import PUBLISHED_SETS
from otec_mdao.components.part import Part
from otec_mdao.components.seawater.pipe_wall import PipeWall
from otec_mdao.search.infeasible import sized_plant
from otec_mdao.validation.checks import Check, Miss, Validation, known_miss
from otec_mdao.validation.cost_totals import Total, totals

_CPI = {2001: 177.067, 2021: 270.970, 2023: 304.702, 2024: 313.689}
_TEXTBOOK = "second-hand, brought to 2021 by CEPCI"
# What it is, our type of exchanger, USD/m2, and the source.
_EXCHANGERS = (
    ("titanium tubes, 1000 m2 a shell", "tubes", 641, f"Turton, {_TEXTBOOK}"),
    ("titanium tubes, 1115 m2 a shell", "tubes", 774, f"Seider, {_TEXTBOOK}"),
    ("stainless plates, 500 m2 a pack", "plates", 202, f"Towler, {_TEXTBOOK}"),
    ("stainless plates, 1394 m2 a pack", "plates", 512, f"Seider, {_TEXTBOOK}"),
    ("titanium plates, 1000 m2 a pack", "plates", 3265, f"Turton, {_TEXTBOOK}"),
)
_MISSES = {
    "stainless plates, 500 m2 a pack": Miss("ours are of titanium, so dearer", 202, 335),
    "titanium plates, 1000 m2 a pack": Miss(
        "that law is five times its author's for titanium tubes; if it is right, we are far too low",
        745,
        915,
    ),
}
_TOTALS_MISSED = {
    "Sagar Shakti 2002, 1 MW gross, no cable": Miss(
        "built at Indian prices; we pay for a western fleet, and its pipe was lost twice", 2, 4.2
    ),
    "NAUTILUS 2014, 5.7 MW on shore": Miss(
        "its power may be gross, and our pipe's length is assumed", 1.6, 2.1
    ),
}
"""With the bounds of our ratio."""
_NOTES = [
    "Our plants are optimised at 26 and 4.5 degC, whatever their real sites. No constant is fitted "
    "to these totals, but most of them were known when the constants were chosen.",
    "The prices of single items test the two sets of Langer and Blok (2023) alone, since the central "
    "cost is built from the same sources. They are for purchase only.",
]


def validate() -> Validation:
    """Whole plants at the central cost; then the published sets' items that have an outside figure."""
    found = totals()
    checks = [*map(_total, found), *_exchangers(), *_turbines(), _pipe(), *_cables()]
    rows = [[x.name, x.kind, f"{x.ratio:.2f}", "yes" if x.is_in_range else "no"] for x in found]
    table = (
        "Our central cost over each outside total",
        ["", "kind", "ratio", "in our range"],
        rows,
    )
    title = "Our costs beside outside figures, in 2021 USD"
    return Validation(title, checks, [table], [*_verdicts(found), *_NOTES])


def _of_2021(dollars: float, year: int) -> float:
    return dollars * _CPI[2021] / _CPI[year]


def _output(part: Part, name: str, **inputs: float) -> float:
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup()
    for each, value in inputs.items():
        problem.set_val(each, value)
    problem.run_model()
    return float(problem.get_val(name)[0])


def _published_costs(item: str, **sizes: float) -> list[float]:
    """One item at the low and the high prices."""
    return [_output(CapitalCost(prices=each), item, **sizes) for each in PUBLISHED_SETS]


def _between(
    quantity: str, outside: list[float], ours: list[float], source: str, miss: Miss | None = None
) -> Check:
    published, shown = (" to ".join(f"{x:,.0f}" for x in each) for each in (outside, ours))
    holds = bool(ours[0] <= min(outside) and max(outside) <= ours[1])
    check = Check(quantity, published, shown, holds, "between the low and high sets", source)
    return known_miss(check, miss, ours[0] if ours[0] > min(outside) else ours[1])


def _exchangers() -> Iterator[Check]:
    def price(values: Mapping[str, float]) -> float:
        return values["cost.exchangers"] / (values["evaporator.area"] + values["condenser.area"])

    types = {"tubes": {}, "plates": {"evaporator.type": "plate", "condenser.type": "plate"}}
    ours = {
        name: [
            price(sized_plant(load_case(None, keys | {"cost.prices": each})).scalars())
            for each in PUBLISHED_SETS
        ]
        for name, keys in types.items()
    }
    for name, kind, outside, source in _EXCHANGERS:
        quantity = f"10 MW plant's {kind} against {name} [USD/m2]"
        yield _between(quantity, [outside], ours[kind], source, _MISSES.get(name))


def _turbines() -> Iterator[Check]:
    for megawatts, outside, miss in (
        (10, 406, Miss("even our low price is above it", 406, 1.25 * 406)),
        (100, 325, Miss("likewise, but GETEM's law is extrapolated tenfold", 325, 1.1 * 325)),
    ):
        ours = [
            each / (1e3 * megawatts)
            for each in _published_costs("turbine", shaft_power=1e6 * megawatts)
        ]
        quantity = f"turbine and generator of {megawatts} MW [USD/kW]"
        yield _between(quantity, [outside], ours, "GETEM's binary plant, by the turbine PPI", miss)


def _pipe() -> Check:
    """The whole project, with its surface intake and shore works, is an upper bound on its pipe."""
    most = _of_2021(21.5e6, 2001) / 2743
    volume = _output(PipeWall(), "wall_volume", diameter=1.397, length=1.0)
    low, high = _published_costs("pipes", pipe_volume=volume)
    check = Check(
        "1.4 m deep pipe [USD/m]",
        f"at most {most:,.0f}",
        f"{low:,.0f} to {high:,.0f}",
        high <= most,
        "at most",
        "NELHA's 55-inch system of 2001, from newspapers, by CPI",
    )
    reason = "our high price, for reinforced plastic, is just above a whole polyethylene project"
    return known_miss(check, Miss(reason, most, 1.05 * most), high)


def _cables() -> Iterator[Check]:
    """A cable's supply is a lower bound on its price as laid."""
    small = Miss(
        "our price falls with the power; that of the smallest cable does not", 125e3, 140e3
    )
    for name, watts, supply, miss in (
        ("33 kV, 400 mm2 cable at its full 34 MW", sqrt(3) * 33e3 * 600, 364_352, None),
        ("ORBIT's cheapest cable, for 14 MW", 14e6, 241_542, small),
    ):
        near, far = (
            _published_costs("cable", shaft_power=watts, cable_length=each)[0]
            for each in (10e3, 11e3)
        )
        least, source = _of_2021(supply, 2024), "NREL's ORBIT, by CPI"
        quantity, published = f"{name} [USD/km]", f"at least {least:,.0f}"
        check = Check(quantity, published, far - near, far - near >= least, "at least", source)
        yield known_miss(check, miss)


def _total(total: Total) -> Check:
    tolerance = f"a factor of {total.factor:.2g}"
    ours = float(f"{total.ours:.3g}")
    quantity = f"{total.name} [million USD]"
    check = Check(quantity, total.theirs, ours, total.is_in_range, tolerance, total.source)
    return known_miss(check, _TOTALS_MISSED.get(total.name), total.ratio)


def _verdicts(found: list[Total]) -> list[str]:
    def mean_ratio(totals: list[Total]) -> float:
        return geometric_mean(each.ratio for each in totals)

    built = [each for each in found if each.kind == "built"]
    unbuilt = [each for each in found if each.kind != "built"]
    return [
        f"{sum(each.is_in_range for each in found)} of the {len(found)} outside totals lie in our "
        f"range, which should hold four in five. Ours is {mean_ratio(found):.2f} times theirs, as a "
        f"geometric mean, and {mean_ratio(built):.2f} times for the {len(built)} that were built.",
        f"The {len(unbuilt)} estimates for plants that were never built lie "
        f"{1 - 1 / mean_ratio(unbuilt):.0%} below ours: about a quarter. Promoters' figures are "
        "usually hopeful, but nothing built at that size shows who is right.",
    ]
