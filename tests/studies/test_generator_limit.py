"""The generator's limit is the one that the user gave or the design chose, and is never silent."""

import warnings
from pathlib import Path

import openmdao.api as om
import pandas as pd
import pytest

import otec_mdao as otec
from otec_mdao.plants import ClosedCycle, connect_hardware

WARM, NET, GROSS = "site.warm_temperature", "plant.net_power", "plant.gross_power"
pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


@pytest.fixture
def unrated():
    """A plant as built, whose case says nothing of its generator's limit, and a warm series."""
    design = otec.run({"plant.basis": "ideal", "cost.model": "plant"}).values
    sizes = {f"{x}.tube_count": "" for x in ("evaporator", "condenser")}
    sizes |= {f"{x}.velocity": "m/s" for x in ("evaporator", "condenser")}
    sizes |= {f"{x}_pipe.diameter": "m" for x in ("warm", "cold")}
    sizes["turbine.flow_coefficient"] = "m**2"
    keys = {name: f"{design[name]!r} {units}" for name, units in sizes.items()}
    Path("sea.csv").write_text(
        "time,warm_temperature [degC],cold_temperature [degC]\n2020-01-01,26,4.5\n2020-01-02,29,4.5\n"
    )
    return keys | {"plant.mode": "rating", "plant.basis": "ideal", "cost.model": "plant"}


def test_given_hardware_with_no_limit_gives_in_a_series_what_it_gives_in_that_sea(unrated):
    unrated |= {WARM: "26 degC", "site.cold_temperature": "4.5 degC"}
    year = otec.operate(unrated, series="sea.csv")
    alone = otec.run(unrated, overrides={WARM: "29 degC"}).values
    assert year.values["operation.curtailed_energy"] == 0
    # Alone, the turbine and the pumps have their design point in that sea, which is worth a little.
    assert year.values["operation.greatest_power"] == pytest.approx(alone[NET], rel=0.02)
    peak = year.points.values[GROSS].max()
    assert year.values["generator.rated_power"] == pytest.approx(peak)
    assert otec.load_case(year).values["generator.rating_ratio"] == 1
    for limit in ({"generator.rating_ratio": 1}, {"generator.power_limit": "12 MW"}):
        limited = otec.operate(unrated | limit, series="sea.csv").values
        assert limited["operation.greatest_power"] < 0.8 * alone[NET]
        assert limited["cost.total"] < year.values["cost.total"]


def test_given_hardware_with_no_limit_is_not_capped_in_samples(unrated):
    keys = {"uncertainty.samples": 16, f"uncertainty.inputs.{WARM}.uniform": ["28 degC", "29 degC"]}
    study = otec.uncertainty(unrated | keys)
    assert study.points.values[NET].min() > 1.2 * study.values[NET]
    assert not [each for each in study.warnings if "caps" in each or "sheds" in each]


def test_the_equipment_list_has_the_generator_at_its_rating():
    result = otec.run({"generator.rating_ratio": 1.123}, out="listed")
    table = pd.read_csv(result.folder / "equipment.csv")
    rows = table[table.part == "generator"]
    assert (rows.value * rows["count"]).tolist() == pytest.approx([1.123e-3 * result.values[GROSS]])


@pytest.mark.slow_except("28-True")
@pytest.mark.parametrize(("celsius", "warns"), [(26, False), (28, True)])
def test_hardware_that_is_handed_over_warns_where_it_sheds_power(celsius, warns):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("design", ClosedCycle())
    problem.model.add_subsystem("seasons", ClosedCycle(num_nodes=2, mode="rating"))
    connect_hardware(problem.model, "design", "seasons")
    problem.setup()
    problem.set_val(f"design.{WARM}", 26, units="degC")
    problem.set_val(f"seasons.{WARM}", [25, celsius], units="degC")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        problem.run_model()
    assert any("sheds power" in str(each.message) for each in caught) == warns
    assert (problem.get_val("seasons.generator.curtailed_power") > 1e3).any() == warns
