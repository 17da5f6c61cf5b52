"""In a study of many plants, a warning says which of them it is about."""

import numpy as np
import pandas as pd
import pytest

import otec_mdao
from otec_mdao.studies.sweep import sweep

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
RESONATES, WIDE = "pipe resonates", "wider than the largest"


def scope(result, words):
    (warning,) = (each for each in result.warnings if words in each)
    return warning.partition("): ")[0] if warning.startswith("At ") else "all"


@pytest.mark.parametrize("at_once", [5000, 3])
def test_a_sweep_names_the_keys_that_mark_them_out(monkeypatch, at_once):
    monkeypatch.setattr(sweep, "_SIZED_AT_ONCE", at_once)
    axes = {"site.cold_depth": "700 m:1400 m:8", "plant.rated_power": "1,10 MW"}
    result = otec_mdao.sweep(None, axes)
    values = result.points.values
    assert set(values["site.cold_depth"][values["cold_pipe.period_ratio"] > 0.55]) == {
        *range(1100, 1500, 100)
    }
    assert scope(result, RESONATES) == (
        "At 8 of 16 plants, not the best (site.cold_depth 1100 m to 1400 m"
    )
    assert (
        scope(result, WIDE) == "At 8 of 16 plants, the best among them (plant.rated_power 10000 kW"
    )


def test_where_no_keys_do_it_gives_the_first_and_one_about_them_all_is_as_it_was():
    axes = {"site.cold_depth": "800,1200 m", "site.wave_height": "4,16 m", "cost.lifetime": "20 yr"}
    result = otec_mdao.sweep(None, axes)
    assert scope(result, RESONATES).endswith("(site.cold_depth 1200 m, site.wave_height 4 m")
    assert scope(result, "near axial").startswith("At 1 of 4 plants")
    assert scope(result, WIDE) == "all"
    deeper = otec_mdao.sweep(None, axes | {"site.cold_depth": "1200,1600 m"})
    assert "(such as site.cold_depth 1200 m, site.wave_height 4 m" in scope(deeper, RESONATES)


def test_a_warning_of_a_years_steps_or_of_one_choice_has_its_plants_too():
    axes = {"evaporator.velocity": "0.1,2 m/s", "cost.siting": "shore,floating"}
    result = otec_mdao.sweep("kona", axes, overrides={"plant.rated_power": "1 MW"})
    slow = [x for x in result.warnings if "evaporator: Petukhov" in x]
    assert slow and all("(evaporator.velocity 0.1 m/s): " in each for each in slow)
    assert scope(result, "near axial").endswith("(cost.siting floating")


def test_a_map_names_its_rows_after_one_that_is_no_site():
    columns = {"warm_temperature [degC]": ["?", 28, 27, 26], "cold_temperature [degC]": 4.5}
    sites = pd.DataFrame(columns | {"cold_depth [m]": [1300, 1300, 800, 1300]})
    result = otec_mdao.map_sites(sites=sites)
    assert np.flatnonzero(result.points.values["cold_pipe.period_ratio"] > 0.55).tolist() == [1, 3]
    assert np.nanargmin(result.points.values["cost.lcoe"]) == 2
    assert scope(result, RESONATES) == "At 2 of 3 plants, not the best (rows 2, 4 of the table"
