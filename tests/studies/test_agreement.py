"""The same plant gives the same answer through every command."""

import numpy as np
import pytest

import otec_mdao as otec

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
CELLS = [
    (19.7, -156.1),
    (26.4, 126.9),
    (13.4, 144.6),
    (-21.0, 55.0),
    (14.6, -61.2),
    (-17.5, -149.7),
    (-0.6, 166.9),
    (10.6, 72.5),
    (17.9, -65.8),
    (8.5, 126.6),
    (-18.3, 178.4),
    (19.9, -75.8),
]
CYCLES = ["closed", "closed-2", "open", "hybrid", "kalina", "uehara"]


def seeded(number):
    """A cycle, a position and the keys of a case."""
    random, cycle = np.random.default_rng(number), CYCLES[number % len(CYCLES)]
    north, east = CELLS[random.integers(len(CELLS))]
    name, _, stages = cycle.partition("-")
    keys = {
        "plant.cycle": name,
        "plant.rated_power": f"{10 ** random.uniform(0.3, 2):.3g} MW",
        "site.profile": "atlas",
        "site.latitude": north,
        "site.longitude": east,
        "optimize.objective": "lcoe",
    }
    return cycle, (north, east), keys | ({"plant.stages": stages} if stages else {})


def costs_by_command(number):
    cycle, (north, east), keys = seeded(number)
    power = {"plant.rated_power": [keys["plant.rated_power"]]}
    return {
        "optimize": otec.optimize(keys),
        "sweep": otec.sweep(keys, power, optimize=True),
        "map": otec.map_sites(keys, box=(north, north, east, east)),
        "compare": otec.compare(keys, [cycle]),
        "assess": otec.assess(keys),
    }


@pytest.mark.parametrize(
    "number", [0, *(pytest.param(x, marks=pytest.mark.slow) for x in range(1, 30))]
)
def test_every_command_finds_the_same_plant_and_operate_repeats_its_year(number):
    results = costs_by_command(number)
    best = results["optimize"].get_val("cost.lcoe")
    for command, result in results.items():
        lcoe = result.get_val("cost.lcoe")
        assert lcoe == pytest.approx(best, rel=3e-3), command
        assert otec.operate(result).get_val("cost.lcoe") == pytest.approx(lcoe, rel=1e-6), command
        mean, rated = (result.get_val(x) for x in ("operation.mean_power", "plant.rated_power"))
        assert mean == pytest.approx(rated, rel=1e-6), command


def test_run_sweep_and_uncertainty_quote_the_year_that_operate_gives():
    year, mean = otec.operate("kumejima"), otec.run("kumejima", overrides={"site.series": "mean"})
    lcoe = year.get_val("cost.lcoe")
    assert lcoe > 1.1 * mean.get_val("cost.lcoe") and "operation.mean_power" not in mean.values
    assert otec.run("kumejima").get_val("cost.lcoe") == pytest.approx(lcoe, rel=1e-9)
    swept = otec.sweep("kumejima", {"plant.rated_power": "10,2 MW"})
    assert swept.points.values["cost.lcoe"][0] == pytest.approx(lcoe, rel=1e-9)
    narrow = {"uncertainty.inputs.turbine.efficiency.uniform": [0.8499, 0.8501]}
    sampled = otec.uncertainty("kumejima", overrides=narrow | {"uncertainty.samples": 64})
    assert sampled.points.values["cost.lcoe"] == pytest.approx(lcoe, rel=5e-4)


@pytest.mark.slow
def test_a_large_map_finds_the_counts_of_pipes_that_optimize_finds():
    keys = {"plant.rated_power": "80 MW", "optimize.objective": "lcoe"}
    result = otec.map_sites(keys, box=(5, 12, 121, 127))
    assert result.details["map"]["plants"] > 300
    best = otec.optimize(result)
    assert best.get_val("cost.lcoe") == pytest.approx(result.get_val("cost.lcoe"), rel=3e-3)
    assert best.get_val("warm_pipe.count_adjustment") or best.get_val("cold_pipe.count_adjustment")
