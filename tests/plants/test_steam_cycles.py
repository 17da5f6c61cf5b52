"""The open and hybrid cycles as whole plants."""

import numpy as np
import openmdao.api as om
import pytest
from CoolProp.CoolProp import PropsSI
from ideal import load_ideal
from solving import rated_points, sized_values

from otec_mdao import build_problem, plants
from otec_mdao.properties.seawater import Seawater
from otec_mdao.report.render.html import report_html
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result
from otec_mdao.studies.design.points import optimize_points, size_points
from otec_mdao.studies.optimize import optimize_design

ZERO = 273.15
DIRECT = {"condenser.type": "direct-contact"}
PLANTS = {"surface": ("open", {}), "direct": ("open", DIRECT), "hybrid": ("hybrid", {})}
NODES = 200


@pytest.fixture(scope="module", params=PLANTS)
def case(request):
    return load_ideal(*PLANTS[request.param])


@pytest.fixture(scope="module", params=["design", "rating"])
def solved(request, case):
    """The plant at many seas, sized for each or sized once."""
    random = np.random.default_rng(5)
    warm, cold = ZERO + random.uniform(24, 32, NODES), ZERO + random.uniform(2, 6, NODES)
    sea = {"site.warm_temperature": warm, "site.cold_temperature": cold}
    if request.param == "design":
        points = size_points(case, sea | case.plant().starting_values(sea), NODES)
    else:
        warm -= random.uniform(0, 10, NODES)
        points = rated_points(case, sized_values(case) | sea, NODES)
    assert set(points.status) == {"ok"}
    return points.values


def capacity(values, part, inlet):
    return values[f"{part}.seawater_flow"] * Seawater(values[inlet]).specific_heat


def heat_lost(values, part, inlet):
    return capacity(values, part, inlet) * (
        values[inlet] - values[f"{part}.seawater_outlet_temperature"]
    )


def test_mass_and_energy_close(case, solved):
    v, hybrid = solved, case.cycle == "hybrid"
    flash, condenser = ("flash", "distiller") if hybrid else ("evaporator", "condenser")
    steam, condensate, vented = (
        v[name]
        for name in (
            f"{flash}.steam_flow",
            f"{condenser}.condensate_flow",
            f"{condenser}.vent_steam_flow",
        )
    )
    assert v[f"{flash}.brine_flow"] + steam == pytest.approx(v[f"{flash}.seawater_flow"], rel=1e-12)
    assert condensate + vented == pytest.approx(steam, rel=1e-12)
    fresh = case.choices["condenser.type"] != "direct-contact"
    assert v["plant.water_production"] == pytest.approx(condensate * fresh, rel=1e-12)
    # What the sea loses, and the liquid that became steam, leave as work, condensate and vent.
    sea = heat_lost(v, "evaporator", "site.warm_temperature") + heat_lost(
        v, "condenser", "site.cold_temperature"
    )
    work = v["turbine.power"]
    if hybrid:
        sea = sea + heat_lost(v, "flash", "evaporator.seawater_outlet_temperature")
        sea = sea + heat_lost(v, "distiller", "condenser.seawater_outlet_temperature")
        work = work - v["feed_pump.shaft_power"]
    products = (
        condensate * v[f"{condenser}.condensate_enthalpy"]
        + vented * v[f"{condenser}.vent_enthalpy"]
    )
    assert sea + steam * v[f"{flash}.brine_enthalpy"] - products == pytest.approx(work, rel=1e-8)
    loads = sum(v[name] for name in v if name.endswith(("pump.power", "compressor.power")))
    assert v["plant.gross_power"] - loads == pytest.approx(v["plant.net_power"], abs=1e-3)


def test_gross_power_is_under_the_exergy_of_the_two_streams(solved):
    warm, cold = solved["site.warm_temperature"], solved["site.cold_temperature"]
    first = capacity(solved, "evaporator", "site.warm_temperature")
    second = capacity(solved, "condenser", "site.cold_temperature")
    share = first / (first + second)
    exergy = first * warm + second * cold - (first + second) * warm**share * cold ** (1 - share)
    assert (solved["plant.net_power"] < solved["plant.gross_power"]).all()
    assert (solved["plant.gross_power"] < exergy).all()


def test_the_open_plants_expansion_is_coolprops():
    v = sized_values(load_ideal("open"))
    state = (
        "P",
        v["evaporator.saturation_pressure"],
        "T",
        v["evaporator.steam_temperature"],
        "Water",
    )
    enthalpy = PropsSI("H", *state)
    entropy = PropsSI("S", "P", v["turbine.inlet_pressure"], "H", enthalpy, "Water")
    drop = enthalpy - PropsSI("H", "P", v["turbine.outlet_pressure"], "S", entropy, "Water")
    assert v["turbine.power"] == pytest.approx(v["turbine.flow"] * 0.8 * drop, rel=1e-3)


@pytest.mark.slow_except("hybrid")
def test_rating_at_the_design_point_returns_the_design(case):
    sized, problem = sized_values(case), build_problem(case, num_nodes=1, mode="rating")
    problem.run_model()
    for name in ("plant.net_power", "plant.water_production", "duct.velocity", "cost.lcoe"):
        assert problem.get_val(name).item() == pytest.approx(sized[name], rel=1e-9), name


@pytest.mark.parametrize("name", ["OpenCycle", "HybridCycle"])
@pytest.mark.slow_except("OpenCycle")
def test_runs_in_a_users_problem_with_exact_totals(name):
    problem = om.Problem()
    problem.model.add_subsystem("cycle", getattr(plants, name)(), promotes=["*"])
    problem.setup(force_alloc_complex=True)
    problem.run_model()
    assert problem.get_val("plant.status") == 0
    of, wrt = ["cost.wpd", "vent_compressor.power"], ["site.warm_temperature", "duct.velocity"]
    for check in problem.check_totals(of, wrt, method="cs", out_stream=None).values():
        assert check.get("J_fwd", check.get("J_rev")) == pytest.approx(check["J_fd"], rel=1e-7)


@pytest.mark.slow
def test_the_optimum_is_the_same_from_a_random_start_and_by_another_method():
    case, random = load_ideal("open", {"optimize.objective": "lcoe"}), np.random.default_rng(3)
    other = optimize_points(case, {}, 1).values["cost.lcoe"]
    case.values |= {name: random.uniform(*ends) for name, ends in case.search.bounds.items()}
    assert optimize_design(case).values["cost.lcoe"] == pytest.approx(other, rel=1e-5)


@pytest.mark.slow
def test_dear_water_still_has_an_optimum():
    case = load_ideal("open", {"optimize.objective": "lcoe"})
    points = optimize_points(case, {"cost.water_price": np.array([1.0, 4.0, 10.0])}, 3)
    assert set(points.status) == {"ok"}
    assert (np.diff(points.values["plant.water_production"]) > 0).all()


@pytest.mark.slow
def test_a_staged_hybrid_flashes_what_its_last_stages_discharge():
    v = sized_values(load_ideal("hybrid", {"plant.stages": 2}))
    warm = min(v[f"stage_{n}.evaporator.seawater_outlet_temperature"] for n in (1, 2))
    lost = capacity(v | {"warm": warm}, "flash", "warm") * (
        warm - v["flash.seawater_outlet_temperature"]
    )
    assert lost == pytest.approx(v["flash.heat_rate"], rel=1e-10)
    work = v["turbine.power"] - v["feed_pump.power"]
    assert v["evaporator.heat_rate"] - v["condenser.heat_rate"] == pytest.approx(work, rel=1e-8)


def test_a_flooded_demister_warns_in_a_rating():
    case = load_ideal("open")
    values = sized_values(case) | {"demister.capacity_factor": 0.05}
    points = rated_points(case, values, 1)
    assert any("lets no brine by" in each for each in points.warnings)


@pytest.mark.parametrize("name", ["open", "hybrid"])
@pytest.mark.slow_except("open")
def test_a_year_at_the_design_point_makes_the_designs_water(otec, name, tmp_path):
    rows = [f"2021-{month:02}-01,26,4.5" for month in range(1, 13)]
    header = "time,warm_temperature [degC],cold_temperature [degC]"
    (tmp_path / "year.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    year = otec("operate", name, "--series", "year.csv", "--json")
    assert year["operation.annual_water"] == pytest.approx(365 * year["plant.water_volume"])


def test_the_hybrid_meets_both_demands_and_pays_for_its_water():
    hybrid = sized_values(load_ideal("hybrid", {"plant.water_demand": "864 m3/day"}))
    closed = sized_values(load_ideal("default", {"cost.model": "plant"}))
    assert hybrid["plant.water_production"] == pytest.approx(10)
    assert hybrid["plant.net_power"] == pytest.approx(10e6)
    assert hybrid["plant.gross_power"] > closed["plant.gross_power"]
    assert hybrid["cost.total"] > closed["cost.total"]


def test_lcoe_is_credited_with_the_water_sold():
    free, sold = (
        sized_values(load_ideal("open", {"cost.water_price": f"{each} USD/m**3"}))
        for each in (0, 2)
    )
    yearly = 2 * sold["plant.water_volume"] * 365 * sold["cost.availability"]
    assert free["cost.lcoe"] - sold["cost.lcoe"] == pytest.approx(
        yearly / sold["cost.delivered_energy"]
    )


@pytest.mark.slow
def test_the_default_case_switches_to_steam_and_its_record_runs_again(otec):
    first = otec("run", "--json", "--out", "first", set={"plant.cycle": "open"})
    assert first.json["choices"]["plant.fluid"] == "water"
    assert any("(ammonia) is not used" in note for note in first.json["notes"])
    again = otec("run", "first/case.yaml", "--json")
    assert again["plant.water_production"] == pytest.approx(first["plant.water_production"])


@pytest.mark.parametrize(
    ("name", "changes", "status", "words"),
    [
        ("open", {"evaporator.saturation_temperature": "25.9 degC"}, 3, "cannot flash"),
        ("open", {"evaporator.saturation_temperature": "30 degC"}, 3, "cannot flash"),
        ("hybrid", {"flash.saturation_temperature": "24 degC"}, 3, "cannot flash"),
        ("open", {"evaporator.air_leak": "50 kg/s"}, 3, "condenser is smothered by gas"),
        ("open", {"evaporator.dissolved_gas": "0.001"}, 3, "condenser is smothered by gas"),
        ("open", DIRECT | {"condenser.dissolved_gas": "0.002"}, 3, "condenser is smothered by gas"),
        ("hybrid", {"flash.air_leak": "10 kg/s"}, 3, "distiller is smothered by gas"),
        ("hybrid", {"plant.water_demand": "500 kg/s"}, 3, "lower plant.water_demand"),
        ("open", {"plant.properties": "polynomial"}, 2, "no steam"),
        ("default", DIRECT, 2, "plant.cycle: open"),
    ],
)
@pytest.mark.slow_except("*changes[1789]-*")
def test_a_plant_that_cannot_exist_says_why(otec, name, changes, status, words):
    outcome = otec("run", name, set=changes)
    assert (outcome.status, outcome.out) == (status, "")
    assert words in outcome.err


@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.slow_except("direct")
def test_the_report_draws_the_cycle(otec, plant, tmp_path):
    name, changes = PLANTS[plant]
    assert otec("run", name, "--out", "kept", set=changes).status == 0
    html, faults = report_html(View(read_result(tmp_path / "kept")))
    assert faults == []
    assert ">Demister</text>" in html
    assert (">Fresh water</text>" in html) == (plant != "direct")
