"""`plant.mode: rating`, vendors' curves, and the other ways to size a design."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas
import pytest
from openmdao.utils.assert_utils import assert_check_totals
from scipy.interpolate import PchipInterpolator
from solving import solve_design

import otec_mdao
from otec_mdao import InputError, load_case
from otec_mdao.components import TubeCondenser
from otec_mdao.core import registry
from otec_mdao.core.dual import Dual
from otec_mdao.correlations.curves import Curve
from otec_mdao.plants.small_plants import sized_defaults
from otec_mdao.report.render.html import report_items
from otec_mdao.report.view import View
from otec_mdao.studies.calibration.parameters import exact_keys
from otec_mdao.studies.design.points import optimize_points, size_points

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
NET, COST = "plant.net_power", "cost.total"
PLANT = {
    "plant.mode": "rating",
    "evaporator.type": "fixed",
    "evaporator.area": "45000 m2",
    "evaporator.overall_coefficient": "4 kW/m2K",
    "evaporator.seawater_flow": "28.5 t/s",
    "condenser.tube_count": 30000,
    "condenser.tube_diameter": "25 mm",
    "condenser.tube_length": "15 m",
    "condenser.velocity": "1.5 m/s",
    "turbine.design_flow": "330 kg/s",
    "turbine.design_inlet_pressure": "8.9 bar",
    "turbine.design_outlet_pressure": "6.3 bar",
    "warm_pipe.diameter": "5 m",
    "cold_pipe.diameter": "3.5 m",
}
WHOLE = {"cost.model": "plant"}
IDEAL = {"plant.basis": "ideal"}
BASES = ["ideal", "engineered"]


def without(*words):
    return {key: value for key, value in PLANT.items() if not any(x in key for x in words)}


def figures(keys, overrides=None):
    points = size_points(load_case(keys, overrides), {}, 1)
    assert points.status == ["ok"]
    return {name: float(x[0]) for name, x in points.values.items()}


@pytest.mark.slow_except("open")
@pytest.mark.parametrize(
    "cycle",
    [
        {},
        IDEAL,
        {"plant.stages": 2, "evaporator.type": "plate", "condenser.type": "fixed"},
        {"evaporator.type": "direct-contact", "plant.fluid": "R113", "plant.rated_power": "1 MW"},
        *({"plant.cycle": name} for name in ("open", "hybrid", "kalina", "uehara")),
    ],
    ids=lambda keys: "-".join(map(str, keys.values())) or "closed",
)
def test_an_optimums_hardware_as_a_rating_gives_its_power_and_cost(cycle):
    keys = cycle | WHOLE
    # Two variables keep the search short.
    # tests/benchmarks/bench_rating.py frees them all, on both bases.
    varied = ["evaporator.saturation_temperature", "condenser.saturation_temperature"]
    design = load_case(keys | {"optimize.vary": varied, "optimize.objective": "lcoe"})
    points = optimize_points(design, {}, 1)
    assert points.status == ["ok"]
    best = {name: float(x[0]) for name, x in points.values.items()}
    keys.pop("plant.rated_power", None)
    layout = replace(design, mode="rating").layout
    counts = [name for name, x in layout.inputs.items() if x.hardware and name in best]
    # A rating has no rated power for these defaults to follow.
    counts += sized_defaults(design.layout, design.values).keys() & layout.inputs.keys()
    other = {replaced: name for name, replaced in layout.proportional.items()}
    for names in (counts, [other.get(name, name) for name in counts]):
        typed = exact_keys({name: best[name] for name in names}, layout.variables)
        rated = figures(keys | {"plant.mode": "rating"} | typed)
        for name in (NET, "plant.gross_power", COST, "cost.lcoe"):
            assert rated[name] == pytest.approx(best[name], rel=1e-6)


def test_areas_flows_and_a_nameplate_give_tespys_power():
    from tespy import components as parts
    from tespy.connections import Connection
    from tespy.networks import Network

    # A drum keeps the evaporator's fluid at one temperature, as ours is.
    evaporator, condenser = parts.HeatExchanger("evaporator"), parts.HeatExchanger("condenser")
    drum, turbine, pump = parts.Drum("drum"), parts.Turbine("turbine"), parts.Pump("pump")
    closer, network = parts.CycleCloser("closer"), Network(iterinfo=False)
    vapour, exhaust = (
        Connection(closer, "out1", turbine, "in1"),
        Connection(turbine, "out1", condenser, "in1"),
    )
    liquid, boiled = (
        Connection(condenser, "out1", pump, "in1"),
        Connection(evaporator, "out2", drum, "in2"),
    )
    warm = Connection(parts.Source("warm"), "out1", evaporator, "in1")
    cold = Connection(parts.Source("cold"), "out1", condenser, "in2")
    network.add_conns(
        *(vapour, exhaust, liquid, boiled, warm, cold),
        Connection(drum, "out2", closer, "in1"),
        Connection(pump, "out1", drum, "in1"),
        Connection(drum, "out1", evaporator, "in2"),
        Connection(evaporator, "out1", parts.Sink("warm out"), "in1"),
        Connection(condenser, "out2", parts.Sink("cold out"), "in1"),
    )
    evaporator.set_attr(pr1=1)
    condenser.set_attr(pr1=1, pr2=1)
    turbine.set_attr(eta_s=0.85, offdesign=["cone"])
    pump.set_attr(eta_s=0.9)
    vapour.set_attr(fluid={"Ammonia": 1}, m=330, p=8.9e5, design=["m", "p"])
    exhaust.set_attr(p=6.3e5, design=["p"])
    liquid.set_attr(x=0)
    boiled.set_attr(x=0.5)
    warm.set_attr(fluid={"Water": 1}, T=299.15, p=1e5, m=28500)
    cold.set_attr(fluid={"Water": 1}, T=277.65, p=1e5, m=22000)
    network.solve("design", print_results=False)
    nameplate = network.save(as_dict=True)
    evaporator.set_attr(UA=45000 * 4000)
    condenser.set_attr(UA=40000 * 3000)
    keys = without("condenser") | {"plant.basis": "ideal", "site.salinity": "0 g/kg"}
    keys["condenser"] = {"type": "fixed", "area": "40000 m2", "seawater_flow": "22 t/s"}
    keys |= {"condenser.overall_coefficient": "3 kW/m2K", "turbine.part_load_loss": 0}
    for celsius in (23, 26, 29):
        warm.set_attr(T=273.15 + celsius)
        network.solve("offdesign", design_path=nameplate, print_results=False)
        network.assert_convergence()
        ours = figures(keys | {"site.warm_temperature": (celsius, "degC")})
        assert ours["turbine.power"] == pytest.approx(-turbine.P.val_SI, rel=1e-3)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("cycle", ["closed", "open", "kalina"])
def test_a_nameplate_of_the_designs_duty_is_the_designs_turbine(cycle, basis):
    keys = WHOLE | {"plant.cycle": cycle, "plant.basis": basis}
    design = load_case(keys)
    sized, layout = solve_design(design), replace(design, mode="rating").layout
    given = {name: sized[name] for name, x in layout.inputs.items() if x.hardware and name in sized}
    del given["turbine.flow_coefficient"]
    keys |= {"plant.mode": "rating"} | exact_keys(given, layout.inputs)
    keys["turbine.design_flow"] = (sized["turbine.flow"], "kg/s")
    for port, *sources in (
        ("inlet", "inlet_duct.outlet", "turbine.inlet", "evaporator.saturation"),
        ("outlet", "exhaust_duct.inlet", "turbine.outlet", "condenser.saturation"),
    ):
        pressure = next(sized[f"{x}_pressure"] for x in sources if f"{x}_pressure" in sized)
        keys[f"turbine.design_{port}_pressure"] = (pressure, "Pa")
    if cycle == "kalina":
        with pytest.raises(InputError, match=r"also needs turbine\.design_inlet_temperature"):
            load_case(keys)
        keys["turbine.design_inlet_temperature"] = (sized["evaporator.outlet_temperature"], "K")
    rated = figures(keys)
    for name in ("turbine.flow_coefficient", NET, COST):
        assert rated[name] == pytest.approx(sized[name], rel=1e-6)


def test_the_cost_of_hardware_that_is_given_does_not_follow_the_sea():
    keys = PLANT | WHOLE | {"generator.power_limit": "11 MW", "plant.basis": "ideal"}
    weak, strong = (figures(keys | {"site.warm_temperature": f"{x} degC"}) for x in (23, 28))
    assert strong["plant.gross_power"] == pytest.approx(11e6) and weak["plant.gross_power"] < 10e6
    assert weak["cost.turbine"] == pytest.approx(strong["cost.turbine"], rel=1e-12)
    larger = figures(keys | {"generator.power_limit": "13 MW"})
    assert larger["cost.turbine"] > 1.05 * weak["cost.turbine"]


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        (PLANT | {"condenser.area": "3e4 m2"}, ["condenser.area", "condenser.tube_count"]),
        (PLANT | {"condenser.seawater_flow": "20 t/s"}, ["seawater_flow", "condenser.velocity"]),
        (PLANT | {"turbine.flow_coefficient": "0.2 m2"}, ["flow_coefficient", "inlet_pressure"]),
        (PLANT | {"plant.rated_power": "5 MW"}, ["plant.rated_power", "plant.mode"]),
        (
            {"plant.rated_power": "5 MW", "plant.gross_power": "7 MW"},
            ["rated_power", "gross_power"],
        ),
        (PLANT | {"turbine.design_inlet_pressure": "6 bar"}, ["inlet_pressure", "outlet_pressure"]),
        (without("design_flow"), ["turbine.design_flow"]),
        (without("turbine", "cold_pipe"), ["turbine.flow_coefficient", "cold_pipe.diameter"]),
        ({"plant.mode": "rating"}, ["evaporator.area", "condenser.velocity", "warm_pipe.diameter"]),
        ({"evaporator.area": "3e4 m2"}, ["evaporator.area", "plant.mode"]),
        ({"optimize.objective": "net_power"}, ["plant.rated_power", "plant.gross_power"]),
    ],
)
def test_keys_that_contradict_each_other_or_are_missing_are_named(otec, keys, named):
    outcome = otec("run", set=keys)
    assert outcome.status == 2 and all(name in outcome.err for name in named), outcome.err


def test_another_type_or_basis_keeps_the_hardware_and_cooling_follows_its_load():
    keys = without("condenser") | {"condenser.area": "3e4 m2", "condenser.seawater_flow": "20 t/s"}
    for changes in ({"condenser.type": "plate"}, IDEAL, WHOLE | {"cooling.load": "5 MW"}):
        found = figures(keys, changes)
        assert (found["condenser.area"], found["condenser.seawater_flow"]) == (3e4, 2e4)


def test_optimize_finds_the_turbine_that_is_left_out_and_changes_nothing_else():
    keys = without("turbine") | {"optimize.objective": "net_power"}
    best = otec_mdao.optimize(keys)
    assert list(best.details["search"]["bounds"]) == ["turbine.flow_coefficient"]
    sizes = best.values["turbine.flow_coefficient"] * np.linspace(0.5, 1.5, 101)
    scan = size_points(load_case(best), {"turbine.flow_coefficient": sizes}, 101).values[NET]
    assert scan.argmax() == 50 and scan[50] == pytest.approx(best.values[NET], rel=1e-9)


@pytest.mark.slow
def test_every_study_takes_a_rating_case_and_its_report_is_whole():
    keys = PLANT | WHOLE | IDEAL | {"generator.power_limit": "20 MW"}
    run = otec_mdao.run(keys)
    assert any("cold_pump" in note and "duty" in note for note in run.notes)
    sea = {"warm_temperature [degC]": [26, 24], "cold_temperature [degC]": 4.5}
    frame = pandas.DataFrame(sea, pandas.date_range("2024-01-01", periods=2))
    doubt = {
        "uncertainty.inputs.evaporator.area.normal": ["45000 m2", "1 m2"],
        "uncertainty.samples": 8,
    }
    for study in (
        otec_mdao.operate(run, frame),
        otec_mdao.optimize(keys, series=frame.iloc[:1]),
        otec_mdao.sweep(keys, {"evaporator.area": ([45000, 50000], "m2")}),
        otec_mdao.map_sites(keys, frame.reset_index(drop=True)),
        otec_mdao.uncertainty(keys | doubt),
    ):
        assert study.points.values[NET][0] == pytest.approx(run.values[NET], rel=1e-4)
    items, faults = report_items(View(run))
    assert len(items) > 8 and not faults


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("key", ["plant.gross_power", "condenser.seawater_flow"])
def test_a_design_sized_another_way_is_the_same_plant(key, basis):
    keys = WHOLE | {"plant.basis": basis}
    # These defaults follow the size that is given, and not the one that is found.
    case = load_case(keys | {"plant.rated_power": "3 MW"})
    keys |= exact_keys(sized_defaults(case.layout, case.values), case.layout.variables)
    by_net = figures(keys | {"plant.rated_power": "3 MW"})
    units = "W" if "power" in key else "kg/s"
    other = figures(keys | {"plant.rated_power": "50 MW"}, {key: (by_net[key], units)})
    for name in (NET, "plant.rated_power", COST, "evaporator.area"):
        assert other[name] == pytest.approx(by_net[name], rel=1e-9)


def test_a_small_rating_has_the_efficiencies_of_small_machines():
    design = load_case({"plant.rated_power": "100 kW"})
    sized = {name: float(x[0]) for name, x in size_points(design, {}, 1).values.items()}
    layout = replace(design, mode="rating").layout
    hardware = {
        name: sized[name] for name, x in layout.inputs.items() if x.hardware and name in sized
    }
    keys = exact_keys(hardware, layout.variables) | {
        "plant.mode": "rating",
        "turbine.efficiency": 0.7,
    }
    found = otec_mdao.run(keys).values
    assert found["generator.efficiency"] == pytest.approx(0.92, abs=0.01)  # 0.95 at 10 MW
    assert found["turbine.efficiency"] == 0.7


@pytest.mark.slow
def test_each_objective_is_best_by_its_own_measure():
    keys = IDEAL | {"condenser.seawater_flow": "20 t/s"}
    found = {
        x: otec_mdao.optimize(keys | {"optimize.objective": x}).values
        for x in ("net_power", "area")
    }
    most, least = found.values()
    assert most[NET] > 1.1 * least[NET] and most["condenser.seawater_flow"] == 20e3
    area = least["evaporator.area"] + least["condenser.area"]
    assert least["plant.area_per_power"] == pytest.approx(area / least[NET])
    assert least["plant.area_per_power"] < 0.9 * most["plant.area_per_power"]


def test_a_pipe_that_is_too_narrow_says_what_it_can_deliver(otec):
    outcome = otec("run", set={"cold_pipe.diameter": "1.5 m"})
    most = float(outcome.err.partition("deliver about ")[2].split()[0])
    assert outcome.status == 3 and "kW net" in outcome.err
    powers = {"plant.rated_power": most * np.array([0.98e3, 1.02e3])}
    narrow = size_points(load_case({"cold_pipe.diameter": "1.5 m"}), powers, 2)
    assert narrow.good.tolist() == [True, False]


def test_a_curve_is_scipys_monotone_cubic_with_exact_slopes_and_no_corner_at_its_ends():
    flows, values = (1.0, 2.0, 4.0, 7.0), (0.5, 0.8, 0.85, 0.6)
    curve, theirs, at = (
        Curve(flows, values),
        PchipInterpolator(flows, values),
        np.linspace(1, 7, 25),
    )
    found = curve(Dual(at, {0: 1.0}))
    assert found.value == pytest.approx(theirs(at)) and found.slopes[0] == pytest.approx(
        theirs(at, 1)
    )
    assert curve.with_slope(np.array([1 - 1e-9, 7 + 1e-9]))[1] == pytest.approx(theirs([1, 7], 1))
    outside = np.array([0.2, 9.0])
    assert curve.with_slope(outside)[1] == pytest.approx(curve(outside + 1e-30j).imag * 1e30)


TABLES = {
    "cold_pump": "Flow (m3/h);Head (m);Efficiency (%)\n0;16;0\n50000;13,5;70\n100000;6;80\n75000;10,375;84\n",
    "turbine": "flow [kg/s],efficiency\n200,0.7\n300,0.8\n400,0.9\n",
    "evaporator": "flow [t/s],overall_coefficient [kW/m2K],pressure_drop [kPa]\n20,3,20\n40,5,60\n",
}


@pytest.fixture
def curves():
    for part, text in TABLES.items():
        Path(f"{part}.csv").write_text(text)
    return without("overall_coefficient") | {f"{part}.curve": f"{part}.csv" for part in TABLES}


def test_parts_follow_their_curves(curves):
    result = otec_mdao.run(curves | IDEAL)
    found = result.values
    assert not [each for each in result.warnings if "curve" in each]
    assert found["evaporator.overall_coefficient"] == pytest.approx(3850)
    assert found["evaporator.pressure_drop"] == pytest.approx(37e3)
    assert found["turbine.running_efficiency"] == pytest.approx(0.5 + found["turbine.flow"] / 1e3)
    volume, speed = (
        found["condenser.seawater_flow"] / found["cold_pipe.density"],
        found["cold_pump.speed"],
    )
    head = found["cold_pump.design_pressure_rise"] / (found["cold_pipe.density"] * 9.80665)
    points = np.array([0, 50e3, 75e3, 100e3]) / 3600
    assert head == pytest.approx(
        speed**2 * PchipInterpolator(points, [16, 13.5, 10.375, 6])(volume / speed)
    )
    efficiency = PchipInterpolator(points, [0, 0.7, 0.84, 0.8])(volume / speed)
    assert found["cold_pump.power"] == pytest.approx(
        volume * found["cold_pump.design_pressure_rise"] / efficiency
    )
    sea = {"warm_temperature [degC]": 26, "cold_temperature [degC]": 4.5}
    flows = {"evaporator.seawater_flow [t/s]": [28.5, 19], "condenser.velocity [m/s]": [1.5, 2]}
    year = otec_mdao.operate(
        result, pandas.DataFrame(sea | flows, pandas.date_range("2024-01", periods=2))
    )
    assert year.points.values[NET][0] == pytest.approx(found[NET], rel=1e-9)
    assert any("evaporator_curve" in x and "out of its range" in x for x in year.warnings)
    assert any("cold_pump.speed_margin" in each for each in year.warnings)


def test_derivatives_through_given_hardware_and_curves_are_exact(curves):
    keys = curves | WHOLE | {"condenser.area": "35000 m2"}
    del keys["condenser.tube_count"]
    problem = otec_mdao.build_problem(load_case(keys), num_nodes=1)
    problem.setup(force_alloc_complex=True)
    problem.run_model()
    inputs = ["condenser.area", "evaporator.seawater_flow", "turbine.design_inlet_pressure"]
    checked = problem.check_totals([NET, "cost.lcoe"], inputs, method="cs", out_stream=None)
    assert_check_totals(checked, atol=0, rtol=1e-7)


@pytest.mark.parametrize(
    ("text", "more", "message"),
    [
        ("flow [kg/s],efficiency\n200,70\n300,80\n", {}, r"turbine.csv:2: .*efficiency \[%\]"),
        (
            "flow [kg/s],efficiency\n200,0.7\n200,0.8\n",
            {},
            "turbine.csv:3: this flow is in an earlier",
        ),
        ("flow [kg/s],efficiency\n200,0.7\n", {}, "at least two points"),
        (TABLES["cold_pump"], {}, "takes efficiency against flow"),
        (
            TABLES["turbine"],
            {"turbine.efficiency": 0.8},
            "turbine.efficiency contradicts turbine.curve",
        ),
        (TABLES["turbine"], {"plant.mode": "design"}, "set plant.mode to rating"),
    ],
)
def test_a_bad_curve_is_named(text, more, message):
    Path("turbine.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        load_case(PLANT | {"turbine.curve": "turbine.csv"} | more)


@pytest.mark.parametrize(
    ("keys", "override", "gone"),
    [
        (PLANT, {"condenser.area": "3e4 m2"}, "condenser.tube_count"),
        (PLANT, {"evaporator.area_per_flow": "1.5 m2*s/kg"}, "evaporator.seawater_flow"),
        (PLANT, {"turbine.flow_coefficient": "0.2 m2"}, "turbine.design_inlet_pressure"),
        (
            without("tube_") | {"condenser.area": "3e4 m2"},
            {"condenser.type": "plate", "condenser.plate_count": 9000},
            "condenser.area",
        ),
        ({"cold_pipe.velocity": "2 m/s"}, {"cold_pipe.diameter": "4 m"}, "cold_pipe.velocity"),
        ({"cold_pipe.count_adjustment": 1}, {"cold_pipe.count": 2}, "cold_pipe.count_adjustment"),
        ({"plant.gross_power": "7 MW"}, {"plant.rated_power": "5 MW"}, "plant.gross_power"),
        ({"finance.target_dscr": 1.3}, {"finance.debt_fraction": 0.5}, "finance.target_dscr"),
    ],
)
def test_an_override_replaces_the_files_alternative_to_it(keys, override, gone):
    case = load_case(keys, override)
    assert gone not in case.entries and override.keys() <= case.entries.keys()


def test_an_exchanger_whose_area_is_not_in_proportion_to_its_count_is_flagged(monkeypatch):
    class Shaded(TubeCondenser):
        def evaluate(self, given):
            outputs = super().evaluate(given)
            return outputs | {"area": outputs["area"] * (given.tube_count / 25e3) ** -0.1}

    monkeypatch.setattr(registry, "registered", {})
    otec_mdao.register("shaded", Shaded)
    keys = without("tube_count") | {"condenser.type": "shaded", "condenser.area": "4e4 m2"}
    assert "not in proportion" in size_points(load_case(keys), {}, 1).status[0]
