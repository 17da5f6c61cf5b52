"""The claims of Benton's thesis (1977) and paper (1979), each with our figure.

A figure given as approximate is held to 10%, and a gain or an error in percent to 5 points.
A known miss is bounded by our own figure, with about a tenth to spare, so that a change shows.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.constants import BTU_PER_HOUR_SQUARE_FOOT_DEGF, INCH, PSI, RANKINE
from otec_mdao.core.fahrenheit import from_fahrenheit
from otec_mdao.properties.sources import working_fluid
from otec_mdao.search.historical import schemes
from otec_mdao.search.historical.scheme_plant import SchemePlant
from otec_mdao.validation import benton_pool as pool
from otec_mdao.validation.benton_errata import search
from otec_mdao.validation.benton_replica import WARM, Design, Fix, Replica
from otec_mdao.validation.benton_runs import ALUMINIUM, HONEYCOMB, SPRAY, Setting, Study, curves
from otec_mdao.validation.checks import Check, Miss, TextTable, compare, known_miss

Studies = Mapping[Setting, Study]
_PAPER = "Benton (1979)"
_AMMONIA = Setting("ammonia")
_ROLES = ("evaporator", "condenser")
_FLUX = BTU_PER_HOUR_SQUARE_FOOT_DEGF * RANKINE
# Chapter 4: the change in percent from 46 to 78 degF, over the smaller value.
_VARIATIONS: dict[str, dict[str, float]] = {
    "seawater": {"prandtl": 66, "kinematic_viscosity": 58},
    "ammonia": {
        "pressure": 79.5,
        "liquid_density": 75.9,
        "liquid_enthalpy": 38.8,
        "surface_tension": 20.6,
    },
    "propane": {
        "vapour_density": 61.6,
        "pressure": 61.6,
        "liquid_enthalpy": 40.4,
        "liquid_entropy": 35.5,  # printed as a second enthalpy
        "surface_tension": 31.4,
    },
    "ethane": {
        "vapour_density": 88.8,
        "vapour_specific_heat": 52.9,
        "pressure": 48.4,
        "liquid_viscosity": 30.3,
        "liquid_conductivity": 23,
        "liquid_enthalpy": 12.3,
        "surface_tension": 386,
    },
}
_SLIPS = {
    ("ammonia", "liquid_density"): Miss("the figure is the vapour's", 3.9, 4.7),
    ("ethane", "liquid_viscosity"): Miss("the figure is over the larger value", 38, 47),
}
# Chapter 6: the evaporating and the condensing film, in Btu/(h ft2 degF).
_FILMS = {"ammonia": (475, 1150), "propane": (450, 250), "ethane": (1200, 200)}
_E2, _E4 = (f"{erratum} is fixed, and the best cycle moves" for erratum in ("E2", "E4"))
_FILM_MISSES = {
    ("Replica", "propane", "evaporator"): Miss("it is that of the 38 degF run", 310, 380),
    ("Replica", "ethane", "condenser"): Miss("a round figure, and the tube is not given", 220, 250),
    ("Ours", "ammonia", "evaporator"): Miss(_E4, 207, 253),
    ("Ours", "propane", "evaporator"): Miss(_E4, 143, 174),
    ("Ours", "ethane", "evaporator"): Miss(_E4, 600, 740),
    ("Ours", "propane", "condenser"): Miss(_E2, 192, 225),
    ("Ours", "ethane", "condenser"): Miss(_E2, 161, 180),
}


def _thesis(place: str) -> str:
    return f"Benton (1977), {place}"


def _statement(
    words: str,
    stated: str,
    ours: str,
    holds: object,
    source: str,
    why_not: Miss | None = None,
    figures: object = None,
) -> Check:
    return known_miss(Check(words, stated, ours, bool(holds), source=source), why_not, figures)


def _about(
    words: str,
    stated: float,
    ours: float,
    source: str,
    why_not: Miss | None = None,
    group: str = "",
) -> Check:
    return known_miss(
        compare(words, stated, ours, relative=0.1, source=source, group=group), why_not
    )


def _percent(
    words: str, stated: float, ours: float, source: str, why_not: Miss | None = None
) -> Check:
    return known_miss(compare(f"{words} [%]", stated, ours, absolute=5, source=source), why_not)


def _span(values: np.ndarray, style: str = ".0f") -> str:
    return " to ".join(dict.fromkeys(f"{end(values):{style}}" for end in (np.nanmin, np.nanmax)))


def claims(studies: Studies) -> list[Check]:
    """Every claim, in the order of the thesis and then the paper."""
    return [
        *_properties(studies),
        *_films(studies),
        *_hardware(studies),
        *_tubes(studies),
        *_averaging(),
        *_iteration(),
    ]


def _properties(studies: Studies) -> Iterator[Check]:
    replica, source = Replica("ammonia", step=Fix.PRANDTL), _thesis("chapter 4")
    for substance, variations in _VARIATIONS.items():
        for name, stated in variations.items():
            ends = replica.fit(name, np.array([46.0, WARM]), substance)
            yield _about(
                f"{substance}'s {name.replace('_', ' ')} varies by [%]",
                stated,
                100 * (ends.max() / ends.min() - 1),
                source,
                _SLIPS.get((substance, name)),
                group="claims: properties from 46 to 78 degF",
            )
    columns = replica.run(Design(0.1, 30.0, 70.0, 54.0, 5.0, 5.0))
    warm, cold = (
        columns[f"{role}.seawater"] / columns[f"{role}.velocity"] ** 0.83 for role in _ROLES
    )
    yield _percent(
        "Seawater's film varies by",
        11.9,
        100 * (warm / cold - 1),
        source,
        Miss("ours is at one bore and velocity; the thesis gives neither", 17, 21),
    )
    changes = [
        each.free[f"{role}.approach"] - each.free[f"{role}.pinch"]
        for setting, each in studies.items()
        for role in _ROLES
        if setting.cold == 46
    ]
    most = max(changes) / RANKINE
    yield _statement(
        "Seawater changes along a tube by at most [degF]",
        "5",
        f"{most:.1f}",
        most <= 5,
        source,
    )
    warm, cooled = replica.fit("kinematic_viscosity", np.array([WARM, WARM - 5]), "seawater")
    yield _about(
        "Its viscosity changes over 5 degF by [%]",
        7,
        100 * (cooled / warm - 1),
        _thesis("appendix V"),
        Miss("ours is from 78 to 73 degF", 5.3, 6.3),
    )
    tubes = [(bore, 25 * bore, velocity) for bore in (1, 2) for velocity in (4, 5)]
    for words, stated, frozen, why_not in (
        (
            "Ammonia's mean flux",
            3850,
            False,
            Miss(
                "ours is for 1 to 2 in and 4 to 5 ft/s; with E1's Prandtl number it is in range",
                4000,
                6000,
            ),
        ),
        (
            "The same with constant properties",
            12160,
            True,
            Miss("freezing them moves the flux by 2%", 4100, 6100),
        ),
    ):
        flux = pool.mean_flux("ammonia", [(66, 50)], tubes, frozen=frozen) / _FLUX
        holds = 0.9 * flux.min() <= stated <= 1.1 * flux.max()
        yield _statement(
            f"{words} [Btu/(h ft2)]", str(stated), _span(flux), holds, source, why_not, flux
        )
    ammonia = working_fluid("ammonia")
    hot, cool = (ammonia.at(from_fahrenheit(degrees)) for degrees in (WARM, 46))
    error = 100 * cool.liquid_compressibility * 10 * (hot.pressure - cool.pressure) / 2
    why_not = Miss("larger for ammonia, yet still negligible", 0.15, 0.19)
    yield _about(
        "Error of v dp at ten times the rise [%]", 0.04, error, _thesis("appendix III"), why_not
    )


def _films(studies: Studies) -> Iterator[Check]:
    source = _thesis("chapter 6")
    for fluid, figures in _FILMS.items():
        found = search(Replica(fluid))[1]
        for role, stated in zip(_ROLES, figures, strict=True):
            words = f"{fluid}'s {role} film [Btu/(h ft2 degF)]"
            why_not = _FILM_MISSES.get(("Replica", fluid, role))
            yield _about(
                f"Replica: {words}",
                stated,
                found.columns[f"{role}.film"][found.best],
                source,
                why_not,
            )
            ours = studies[Setting(fluid)].by_scheme[1].best[f"{role}.film_coefficient"]
            why_not = _FILM_MISSES.get(("Ours", fluid, role))
            yield _about(
                f"Ours: {words}", stated, ours / BTU_PER_HOUR_SQUARE_FOOT_DEGF, source, why_not
            )
    excess = np.arange(2.0, 13.0)
    spray, boiling = (
        Replica("ammonia", spray=each).boiling_law(70.0, 70.0, 0.085) for each in (True, False)
    )
    gain = 100 * (spray.flux(excess) / boiling.flux(excess) - 1)
    yield _statement(
        "Spray's film beats the pool's by [%]",
        "15 to 75",
        _span(gain),
        gain.min() >= 10 and gain.max() <= 80,
        _thesis("appendix IV"),
        Miss("ours is for 2 to 12 degF across the film; it holds only above 10", 31, 12500),
        gain,
    )


def _hardware(studies: Studies) -> Iterator[Check]:
    def wpd(setting: Setting, scheme: int = 2) -> float:
        return studies[setting].by_scheme[scheme].best["cost.wpd"]

    source = _thesis("chapter 5")
    fluids = [wpd(Setting(fluid)) for fluid in pool.FLUIDS]
    ours = ", ".join(f"{each:.2f}" for each in fluids)
    yield _statement(
        "Best of ammonia, propane, ethane",
        "ammonia",
        ours,
        np.argmax(fluids) == 0,
        _thesis("chapter 6"),
    )
    best = max(
        (each for each in studies if each.cold == 46),
        key=lambda each: studies[each].free["cost.wpd"],
    )
    yield _statement(
        "Best plant", "ammonia, spray", f"{best.fluid}, {best.evaporator}", best == SPRAY, source
    )
    sprayed, pooled = (
        np.nanmax(search(Replica("ammonia", spray=each))[1].wpd) for each in (True, False)
    )
    why_not = Miss("the direction holds; the replica's spray has no table to check it", 23, 28)
    yield _percent(
        "Replica: spray's gain in WPD", 33, 100 * (sprayed / pooled - 1), source, why_not
    )
    gain = 100 * (wpd(SPRAY) / wpd(_AMMONIA) - 1)
    yield _percent(
        "Ours: spray's gain in WPD",
        33,
        gain,
        source,
        Miss("the direction holds; E4 flattered the pool", 60, 74),
    )

    plastic, metal = (studies[each].by_scheme[2].best for each in (HONEYCOMB, _AMMONIA))
    ratio = wpd(HONEYCOMB) / wpd(_AMMONIA)
    yield _statement(
        "Honeycomb's WPD over tubes'", "well below 1", f"{ratio:.2f}", ratio < 0.9, source
    )
    ratio = plastic["plant.pumping_share"] / metal["plant.pumping_share"]
    why_not = Miss("the search slows the water instead", 0.6, 0.74)
    yield _statement(
        "Honeycomb's pumping over tubes'",
        "well above 1",
        f"{ratio:.2f}",
        ratio > 1.1,
        source,
        why_not,
        ratio,
    )
    ratio = plastic["evaporator.film_coefficient"] / metal["evaporator.film_coefficient"]
    yield _statement(
        "Honeycomb's boiling film over tubes'", "below 1", f"{ratio:.2f}", ratio < 1, source
    )
    yield compare(
        "Honeycomb's replacements in 50 years", 4, plastic["evaporator.replacements"], source=source
    )
    plant = SchemePlant(replace(ALUMINIUM, material="titanium").case())
    titanium = curves(plant, schemes.scheme_1(plant, plant.count)).best["cost.wpd"]
    why_not = Miss(
        "the thesis gives no price or corrosion rate; ours is later, from Hawaii", 0.7, 0.86
    )
    yield _about(
        "Aluminium's cost per watt over titanium's",
        5,
        titanium / wpd(ALUMINIUM, 1),
        source,
        why_not,
    )

    gains = np.array([100 * (wpd(x) / wpd(x, 1) - 1) for x in studies if 2 in studies[x].by_scheme])
    source = _thesis("appendix III")
    yield _statement(
        "Scheme 2's gain on scheme 1 [%]", "above 0", _span(gains, ".1f"), gains.min() > 0, source
    )
    net = np.array(
        [100 * x.free["plant.net_power"] / x.free["evaporator.heat_rate"] for x in studies.values()]
    )
    why_not = Miss("it follows from RPOUT, which is printed 3.412 times too small", 1.4, 3.2)
    yield _statement(
        "Net power over heat [%]",
        "below 1",
        _span(net, ".1f"),
        np.median(net) < 1,
        _PAPER,
        why_not,
        net,
    )


def _tubes(studies: Studies) -> Iterator[Check]:
    study, source = studies[_AMMONIA], _thesis("chapter 6")
    shape = (len(schemes.BORES_IN_INCHES), -1)
    replica = search(Replica("ammonia"))[2].wpd.reshape(shape)
    ours = study.by_scheme[2].wpd.reshape(shape)
    for who, wpd, why_not in (
        ("Replica", replica, Miss("the direction holds", 18, 22)),
        ("Ours", ours, Miss("the direction holds", 17, 21.5)),
    ):
        saving = 100 * (1 - np.nanmax(wpd[4]) / np.nanmax(wpd[0]))
        yield _percent(f"{who}: 1 in tubes save over 2 in", 29, saving, source, why_not)
    for who, wpd, miss in (
        ("Replica", replica, None),
        ("Ours", ours, Miss("the collapse comes from E3", 0.87, 1)),
    ):
        kept = np.nan_to_num(wpd[:, -1]) / np.nanmax(wpd, axis=1)
        yield _statement(
            f"{who}: share of WPD left in the longest tube, 1 and 2.5 in",
            "collapses at 1 in only",
            f"{kept[0]:.2f}, {kept[-1]:.2f}",
            kept[0] < 0.5 < kept[-1],
            _thesis("chapter 5"),
            miss,
            kept[[0, -1]],
        )
    plants = int((ours > 0).sum())
    why_not = Miss("only E3 rules any out", 35, 35)
    yield _statement(
        "Tubes that give a plant",
        "not all",
        f"{plants} of {ours.size}",
        plants < ours.size,
        _PAPER,
        why_not,
        plants,
    )
    values = study.by_scheme[2].values
    shear = min(np.min(values[f"{role}.wall_shear"]) for role in _ROLES) / (4e-5 * PSI)
    why_not = Miss("the best velocities are far above it", 8, 10.5)
    yield _statement(
        "Least wall shear over Wood's limit",
        "it binds",
        f"{shear:.0f}",
        shear < 1.5,
        _PAPER,
        why_not,
        shear,
    )
    bores = np.array([study.free[f"{role}.tube_diameter"] for role in _ROLES])
    slenderness = np.array([study.free[f"{role}.tube_length"] for role in _ROLES]) / bores
    yield _statement(
        "Best bore [in] and L/D, for ammonia",
        "1 to 2.5; 200 to 800",
        f"{_span(bores / INCH, '.2f')}; {_span(slenderness)}",
        (abs(bores / INCH - 1.75) < 0.749).all() and (abs(slenderness - 500) < 300).all(),
        _thesis("chapter 3"),
    )


def _averaging() -> Iterator[Check]:
    errors = pool.averaging_errors()
    spread = f"the sign holds; 72 cases span {_span(errors['arithmetic'], '+.0f')}%"
    for words, rule, stated, miss in (
        ("Arithmetic mean's typical error", "arithmetic", 33, Miss(spread, 2.4, 3.1)),
        ("Log mean's typical error", "logarithmic", -25, None),
    ):
        yield _percent(words, stated, float(np.median(errors[rule])), _PAPER, miss)
    thesis = _thesis("appendix V")
    for words, rule, limit, source, why_not in (
        (
            "Exponential fit's",
            "logarithmic",
            1,
            thesis,
            Miss("an exponential through both ends is the log mean", -58, -6),
        ),
        (
            "Weighted mean's",
            "weighted",
            1.5,
            _PAPER,
            Miss("it takes the film's difference as linear in depth", -33, -3),
        ),
    ):
        holds = np.median(abs(errors[rule])) < limit
        yield _statement(
            f"{words} error [%]",
            f"within {limit}",
            _span(errors[rule], "+.0f"),
            holds,
            source,
            why_not,
            errors[rule],
        )
    others = np.minimum(abs(errors["arithmetic"]), abs(errors["logarithmic"]))
    wins = abs(errors["weighted"]) < others
    ours, why_not = f"{wins.sum()} of {wins.size}", Miss("the arithmetic mean is nearer", 0, 7)
    yield _statement(
        "Cases where the weighted mean is best",
        "all",
        ours,
        wins.all(),
        thesis,
        why_not,
        wins.sum(),
    )


def _iteration() -> Iterator[Check]:
    counts, overshoot = pool.iteration_counts()
    never = counts["plain substitution"] >= pool.MOST_STEPS
    ours = f"fails in {never.sum()} of {never.size}"
    yield _statement(
        "Successive substitution", "does not converge", ours, never.mean() > 0.5, _PAPER
    )
    yield _statement(
        "Its overshoot [%]", "may pass 100", f"{overshoot:.0f}", overshoot > 100, _PAPER
    )
    steps = {name: f"{_span(each)} steps" for name, each in counts.items()}
    # Slow is taken as over ten steps in the median case.
    slow = {name: np.median(each) > 10 for name, each in counts.items()}
    newton = f"Newton's method takes {steps['Newton']}"
    name, why_not = "half relaxation", Miss(newton, 3, 9)
    yield _statement(
        "Relaxation by half", "slow", steps[name], slow[name], _PAPER, why_not, counts[name]
    )
    name, why_not = "running mean", Miss(newton, 53, 220)
    yield _statement(
        "A running (Cesaro) mean",
        "very rapid",
        steps[name],
        not slow[name],
        _PAPER,
        why_not,
        counts[name],
    )


def method_tables() -> list[TextTable]:
    """The averaging rules and the iterations, side by side."""
    averaging = [
        [rule, *(_span(each, "+.1f") for each in errors)]
        for rule, errors in pool.averaging_errors().items()
    ]
    iteration = [
        [
            name,
            f"{(each < pool.MOST_STEPS).sum()} of {each.size}",
            *(
                f"{x:.0f}" if x < pool.MOST_STEPS else "never"
                for x in (np.median(each), each.max())
            ),
        ]
        for name, each in pool.iteration_counts()[0].items()
    ]
    return [
        (
            "Error in percent of each mean, against the thesis's 2-D pool",
            ["mean", *pool.FLUIDS],
            averaging,
        ),
        (
            "Steps to find the bottom tube's film within 0.1%",
            ["method", "converge", "median", "most"],
            iteration,
        ),
    ]
