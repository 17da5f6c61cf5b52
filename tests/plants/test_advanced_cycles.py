"""Stages, Kalina and Uehara as whole plants."""

from collections import defaultdict
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from ideal import load_ideal
from scipy.optimize import minimize
from solving import rated_points, solve_design

import otec_mdao
from otec_mdao.core.status import Status
from otec_mdao.plants.cycles import closed_cycle
from otec_mdao.plants.cycles.stages import add_stages
from otec_mdao.plants.streams import AMMONIA_WATER, mixture_state
from otec_mdao.properties.seawater import Seawater
from otec_mdao.properties.sources import working_fluid
from otec_mdao.studies.design.points import optimize_points, size_points

BOILING, CONDENSING = closed_cycle.BOILING, closed_cycle.CONDENSING
CYCLES = {f"closed-{count}": {"plant.stages": count} for count in (2, 3, 4)}
CYCLES |= {name: {"plant.cycle": name} for name in ("kalina", "uehara")}
SIDES = (("evaporator", "warm", 1), ("condenser", "cold", -1))


def load(*overrides):
    return load_ideal(None, {key: x for each in overrides for key, x in each.items()})


def kinds(kind):
    return {"evaporator.type": kind, "condenser.type": kind}


def rate(case, values, nodes=1):
    return rated_points(case, values, nodes)


def good_values(points):
    return {name: each[points.good] for name, each in points.values.items()}


@cache
def random_plants(name):
    """2,000 designs from all over the search box; and those that exist, run in other seas."""
    case, random = load(CYCLES[name]), np.random.default_rng(8)
    values = {key: random.uniform(*bounds, 2000) for key, bounds in case.search.bounds.items()}
    warm, cold = random.uniform(293, 305, 2000), random.uniform(275, 283, 2000)
    low, high = cold + np.sort(random.uniform(0.02, 0.98, (2, 2000)), axis=0) * (warm - cold)
    values |= {"site.warm_temperature": warm, "site.cold_temperature": cold}
    values |= {
        BOILING: high,
        CONDENSING: low,
        "turbine.efficiency": random.uniform(0.6, 0.95, 2000),
    }
    designs = size_points(case, values, 2000)
    sized, count = good_values(designs), designs.good.sum()
    seas = {"site.warm_temperature": random.uniform(293, 305, count)}
    return designs, rate(case, sized | seas, count)


@pytest.mark.parametrize("name", CYCLES)
@pytest.mark.slow_except("closed-2", "kalina")
def test_random_plants_converge_or_say_why_not(name):
    designs, ratings = random_plants(name)
    assert set(designs.values["plant.status"]) <= {
        0,
        Status.TEMPERATURES_CROSS,
        Status.NO_NET_POWER,
    }
    assert designs.good.sum() > 500 and ratings.good.all()
    assert designs.values["plant.net_power"][designs.good] == pytest.approx(1e7, rel=1e-8)
    for points in (designs, ratings):
        declared = points.variables
        priced = {k for k, x in declared.items() if x.nullable or np.isnan(x.default)}
        values = good_values(points)
        idle = values["plant.net_power"] <= 0  # which has no cost of energy
        for key in values.keys() - priced:
            assert (np.isfinite(values[key]) | (idle & key.startswith("cost.lcoe"))).all(), key


def seawater_capacity(values, name, inlet):
    return values[f"{name}.seawater_flow"] * Seawater(inlet).specific_heat


@pytest.mark.parametrize("mode", [0, 1], ids=["design", "rating"])
@pytest.mark.parametrize("name", ["kalina", "uehara"])
def test_each_part_of_a_mixture_cycle_keeps_its_balances_and_makes_entropy(name, mode):
    values = good_values(random_plants(name)[mode])
    sheet, streams, generated = load_ideal({"plant.cycle": name}).layout, {}, defaultdict(float)
    for stream in (each for each in sheet.streams if each.medium is AMMONIA_WATER):
        state = {key: values[each] for key, each in sheet.state_of(stream).items()}
        source, sink = (sheet.members[end.part].results for end in (stream.source, stream.sink))
        with np.errstate(all="ignore"):
            streams[source, sink] = SimpleNamespace(**state, state=mixture_state(state))
        carried = state["flow"] * streams[source, sink].state.entropy
        generated[source] += carried
        generated[sink] -= carried
    added = {"turbine": -values["turbine.power"]}
    added |= {part: values[f"{part}.shaft_power"] for part in generated if part.endswith("pump")}
    for part, side, sign in SIDES:
        inlet, outlet = (
            values[f"site.{side}_temperature"],
            values[f"{part}.seawater_outlet_temperature"],
        )
        capacity = seawater_capacity(values, part, inlet)
        added[part] = capacity * (inlet - outlet)
        assert sign * added[part] == pytest.approx(values[f"{part}.heat_rate"], rel=1e-8)
        generated[part] = generated[part] + capacity * np.log(outlet / inlet)
    flow, heat = values["separator.feed_flow"], values["evaporator.heat_rate"]
    for part in generated:
        gain = sum(
            ((source == part) - (sink == part))
            * each.flow
            * np.array([np.ones_like(flow), each.composition, each.state.enthalpy])
            for (source, sink), each in streams.items()
        )
        assert np.abs(gain[:2] / flow).max() < 1e-8, part
        assert np.abs((gain[2] - added.get(part, 0)) / heat).max() < 1e-8, part
        # The separator is reversible, so it has only rounding error.
        assert (generated[part] / flow).min() > (-1e-8 if part == "separator" else 0), part


@pytest.mark.parametrize("mode", [0, 1], ids=["design", "rating"])
def test_each_stage_keeps_its_balances_and_makes_entropy(mode):
    values, ammonia = good_values(random_plants("closed-3")[mode]), working_fluid("ammonia")
    seas = {}
    for part, side, sign in SIDES:
        inlet, heat, drop = values[f"site.{side}_temperature"], 0, 0
        for number in (1, 2, 3)[::sign]:
            name = f"stage_{number}.{part}"
            flow, outlet = (
                values[f"{name}.seawater_flow"],
                values[f"{name}.seawater_outlet_temperature"],
            )
            assert flow == pytest.approx(values[f"{part}.seawater_flow"], rel=1e-8)
            capacity = seawater_capacity(values, name, inlet)
            seas[number, part] = capacity * (inlet - outlet), capacity * np.log(outlet / inlet)
            inlet, heat = outlet, heat + sign * seas[number, part][0]
            drop = drop + values[f"{name}.pressure_drop"]
        assert values[f"{part}.seawater_outlet_temperature"] == pytest.approx(inlet, rel=1e-12)
        assert values[f"{part}.heat_rate"] == pytest.approx(heat, rel=1e-8)
        pipe = values[f"{side}_pipe.pressure_drop"] + values[f"{side}_pipe.density_head"]
        assert values[f"{side}_pipe.pump_pressure"] == pytest.approx(pipe + drop, rel=1e-8)
    for number in (1, 2, 3):
        stage = {
            k.removeprefix(f"stage_{number}."): x for k, x in values.items() if f"_{number}." in k
        }
        (heat_in, warm_gain), (heat_out, cold_gain) = (seas[number, part] for part, *_ in SIDES)
        work = stage["turbine.power"] - stage["feed_pump.shaft_power"]
        assert np.abs((heat_in + heat_out - work) / heat_in).max() < 1e-8
        top, bottom = ammonia.at(stage[BOILING]), ammonia.at(stage[CONDENSING])
        flow, exhaust = stage["turbine.flow"], stage["turbine.outlet_enthalpy"]
        exhaust = bottom.liquid_entropy + (exhaust - bottom.liquid_enthalpy) / bottom.temperature
        pumping = (1 - values["feed_pump.efficiency"]) * stage["feed_pump.shaft_power"]
        feed = bottom.liquid_entropy + pumping / (flow * bottom.temperature)
        assert (exhaust > top.vapour_entropy).all()
        assert (flow * (top.vapour_entropy - feed) + warm_gain > 0).all()
        assert (flow * (bottom.liquid_entropy - exhaust) + cold_gain > 0).all()


@pytest.mark.parametrize("kind", [{}, kinds("plate")], ids=["tubes", "plates"])
def test_one_stage_laid_out_as_a_series_is_the_closed_cycle(monkeypatch, kind):
    single = solve_design(load(kind, {"plant.stages": 1}))
    monkeypatch.setattr(
        closed_cycle.ClosedCycle, "_add_loop", lambda *arguments: add_stages(*arguments, 1)
    )
    series = solve_design(load(kind))
    assert "stage_1.turbine.power" in series
    for name in ("cost.wpd", "evaporator.area", "condenser.seawater_flow", "feed_pump.power"):
        assert series[name] == pytest.approx(single[name], rel=1e-10)


@pytest.mark.parametrize("none", ["heater.effectiveness", "turbine.extraction"])
def test_uehara_with_no_extraction_is_kalina(none):
    found = []
    for case in (load(CYCLES["kalina"]), load(CYCLES["uehara"], {none: 0})):
        design = solve_design(case)
        found.append((design, rate(case, design | {"site.warm_temperature": 296.0}).values))
    for kalina, uehara in zip(*found, strict=True):
        assert uehara["turbine.extraction"] == pytest.approx(0, abs=1e-12)
        for name in ("plant.net_power", "cost.exchangers", "evaporator.heat_rate", "turbine.flow"):
            assert uehara[name] == pytest.approx(kalina[name], rel=1e-6)


@cache
def best_at_one_kelvin(stages=1, composition=None):
    """Turbine less pump in kW, for 2 kg/s of warm and 1 of cold water at 4 kJ/(kg K)."""
    start = {BOILING: 294.5, CONDENSING: 284.0}
    start |= {"evaporator.area_per_flow": 1.0, "condenser.area_per_flow": 1.6}
    keys = {"plant.stages": stages, "feed_pump.efficiency": 0.75}
    keys |= {f"{part}.pressure_drop": "0 Pa" for part, *_ in SIDES}
    if composition:
        keys |= {"plant.cycle": "kalina", "plant.composition": composition}
        keys["evaporator.outlet_temperature"] = "25 degC"
        start |= {BOILING: 293.5, CONDENSING: 283.0, "recuperator.effectiveness": 0.9}
    case = load(kinds("fixed"), keys)
    prefixes = [f"stage_{n + 1}." for n in range(stages)] if stages > 1 else [""]
    pinches = [f"{prefix}{part}.pinch" for prefix in prefixes for part, *_ in SIDES]
    pinches += ["recuperator.pinch"] * bool(composition)

    @cache
    def model(x):
        trials = np.array(x)[:, None] + 1e-6 * np.eye(len(x), len(x) + 1, 1)
        values = solve_design(case, dict(zip(start, trials, strict=True)))
        warm, cold = (
            seawater_capacity(values, part, values[f"site.{side}_temperature"])
            for part, side, _ in SIDES
        )
        power = (values["turbine.power"] - values["feed_pump.power"]) * 4 / cold
        rows = np.array([-10 * power, warm / cold - 2, *(values[each] - 1 for each in pinches)])
        return rows[:, 0], (rows[:, 1:] - rows[:, :1]) / 1e-6, values

    def take(rows):
        return {
            "fun": lambda x: model(tuple(x))[0][rows],
            "jac": lambda x: model(tuple(x))[1][rows],
        }

    reach = {BOILING: 2.5, CONDENSING: 3.0, "recuperator.effectiveness": 0.08}
    bounds = [(x - reach[k], x + reach[k]) if k in reach else (0.1, 20) for k, x in start.items()]
    limits = [take(1) | {"type": "eq"}, take(slice(2, None)) | {"type": "ineq"}]
    best = minimize(x0=list(start.values()), bounds=bounds, constraints=limits, tol=1e-7, **take(0))
    assert best.success
    return -best.fun / 10, {k: np.ravel(x)[0] for k, x in model(tuple(best.x))[2].items()}


@pytest.mark.parametrize(("stages", "gain"), [(2, 1.33), (3, 1.50)])
def test_stages_gain_as_endoreversible_engines_in_series_do(stages, gain):
    # The gain is 2 N / (N + 1).
    assert best_at_one_kelvin(stages)[0] / best_at_one_kelvin()[0] == pytest.approx(gain, rel=0.02)


@pytest.mark.parametrize(
    ("composition", "power", "pressures", "vapour"),
    [(0.95, 1.00, (831e3, 599e3), 0.70), (0.90, 1.02, (780e3, 568e3), 0.53)],
)
@pytest.mark.slow
def test_kalina_matches_a_separate_calculation_on_teqp(composition, power, pressures, vapour):
    ours, values = best_at_one_kelvin(1, composition)
    assert ours == pytest.approx(power, rel=0.02)
    found = [values[f"{part}.saturation_pressure"] for part, *_ in SIDES]
    assert found == pytest.approx(pressures, rel=0.02)
    assert values["separator.vapour_fraction"] == pytest.approx(vapour, abs=0.03)


@pytest.mark.parametrize("kind", [kinds("plate"), kinds("fixed")], ids=["plate", "fixed"])
@pytest.mark.parametrize("name", ["closed-2", "uehara"])
def test_the_sized_plant_rates_as_it_was_designed(name, kind):
    case = load(CYCLES[name], kind, {"cost.model": "plant"})
    design = solve_design(case)
    rated = rate(case, design)
    assert rated.good.all()
    for each in ("plant.net_power", BOILING, "condenser.heat_rate", "cost.lcoe"):
        assert rated.values[each] == pytest.approx(design[each], rel=1e-8)


def test_stages_with_a_given_pressure_drop_each_pay_for_it():
    values = solve_design(load(CYCLES["closed-3"], kinds("fixed"), {"cost.model": "exchangers"}))
    pipe = values["warm_pipe.pressure_drop"]
    assert values["warm_pipe.pump_pressure"] - pipe == pytest.approx(3 * 50e3)
    assert values["evaporator.cost"] == pytest.approx(70 * values["evaporator.area"])


def test_with_almost_no_glide_a_mixture_pays_for_area_as_pure_ammonia_does():
    temperatures = {BOILING: 294.0, CONDENSING: 283.0}
    pure = solve_design(load(), temperatures)
    trace = {"plant.composition": 1 - 1e-5, "evaporator.glide_share": 0.005}
    mixture = solve_design(load(CYCLES["kalina"]), temperatures | trace)
    for name in ("evaporator.area", "condenser.area", "cost.wpd", "plant.thermal_efficiency"):
        assert mixture[name] == pytest.approx(pure[name], rel=0.01)


@pytest.mark.parametrize("name", ["closed-2", "uehara"])
def test_total_derivatives_match_differences(name):
    case = load(CYCLES[name])
    problem = otec_mdao.build_problem(case, num_nodes=1)
    problem.run_model()
    names = list(case.search.bounds)
    totals = problem.compute_totals("cost.wpd", names, return_format="array")[0]
    steps = 1e-5 * np.hstack([np.eye(len(names)), -np.eye(len(names))])
    trials = {key: case.values[key] + step for key, step in zip(names, steps, strict=True)}
    above, below = np.split(solve_design(case, trials)["cost.wpd"], 2)
    assert totals == pytest.approx((above - below) / 2e-5, rel=1e-4, abs=1e-7)


@pytest.mark.slow
def test_kalina_is_optimised_at_many_sites_at_once():
    case, warm = load(CYCLES["kalina"]), {"site.warm_temperature": np.linspace(294, 304, 6)}
    best = optimize_points(case, warm, 6)
    assert best.good.all()
    assert (best.values["cost.wpd"] > size_points(case, warm, 6).values["cost.wpd"]).all()
    assert (np.diff(best.values["cost.wpd"]) > 0).all()


@pytest.mark.parametrize(
    ("case", "key", "value", "status", "words"),
    [
        ("kalina", "plant.composition", "0.7", 2, "0.8 to 0.99"),
        ("uehara", "plant.composition", "1", 2, "plant.composition"),
        ("kalina", "plant.fluid", "propane", 2, "ammonia and water"),
        ("kalina", "plant.stages", "2", 2, "plant.stages"),
        ("default", "plant.stages", "5", 2, "1, 2, 3, 4"),
        ("direct-contact", "plant.stages", "2", 2, "direct-contact"),
        ("kalina", "evaporator.outlet_temperature", "26.5 degC", 3, "cross in the evaporator"),
        ("kalina", "evaporator.outlet_temperature", "15 degC", 3, "nothing has boiled"),
        ("kalina", "evaporator.saturation_temperature", "27 degC", 3, "evaporator"),
        ("uehara", "condenser.saturation_temperature", "4 degC", 3, "condenser"),
        ("uehara", "turbine.extraction", "0.2", 3, "cross in the heater"),
    ],
)
@pytest.mark.slow_except("*-2-*", "*nothing has boiled")
def test_what_cannot_be_is_refused_by_name(otec, case, key, value, status, words):
    outcome = otec("run", case, set={key: value})
    assert (outcome.status, outcome.out) == (status, "") and words in outcome.err, outcome.err


def test_another_fluids_case_can_be_switched_to_a_mixture(tmp_path):
    (tmp_path / "case.yaml").write_text("plant: {fluid: propane, stages: 2}")
    case = load_ideal("case.yaml", {"plant.cycle": "kalina"})
    assert case.plant().options["fluid"] == "ammonia" and "plant.fluid" in case.notes[-1]
