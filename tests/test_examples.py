"""The scripts in `examples/` run, and find what they say that they find."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from manual import examples, run_examples
from scipy.integrate import simpson

EXAMPLES = Path(__file__).parent.parent / "examples"


def ran(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


@pytest.mark.filterwarnings("error::otec_mdao.OtecWarning")
def test_parts_wired_by_hand_conserve_energy_and_expand_as_coolprop_does():
    get = ran("wired_by_hand")["problem"].get_val
    taken = get("evaporator.heat_rate") + get("pump.shaft_power")
    assert taken == pytest.approx(get("condenser.heat_rate") + get("turbine.power"), rel=1e-9)
    boiling, condensing = (get(f"balance.{x}", units="K") for x in ("boiling", "condensing"))
    enthalpy, entropy = (PropsSI(x, "T", boiling, "Q", 1, "Ammonia") for x in "HS")
    drop = enthalpy - PropsSI("H", "T", condensing, "S", entropy, "Ammonia")
    assert get("turbine.power") == pytest.approx(0.85 * get("turbine.flow") * drop, rel=1e-4)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_the_data_centre_is_powered_and_cooled_in_every_season_with_every_margin_held():
    names = run_examples(examples(EXAMPLES.parent / "docs/data-centre.md"), "data-centre.md", None)
    problem, (first, *_, best) = names["problem"], names["steps"]
    get = problem.get_val
    assert best["cost"] < 0.9 * first["cost"] and np.argmin(best["busy"]) == 0
    assert (get("seasons.plant.net_power", units="MW") > get("draw") - 1e-3).all()
    assert get("seasons.cooling.sold", units="MW") == pytest.approx([8.64] * 4, 1e-3)
    margins = problem.model.list_outputs(tags="margin", out_stream=None)
    assert min(each["val"].min() for _, each in margins) > -1e-5
    for size in ("evaporator.area", "cold_pipe.diameter", "site.cold_temperature"):
        assert get(f"seasons.{size}") == pytest.approx([get(f"design.{size}").item()] * 4)


@pytest.mark.slow
def test_dymos_finds_a_cleaning_that_beats_every_steady_one():
    import otec_mdao as otec

    names = ran("fouling_control")
    problem = names["problem"]
    assert problem.driver.result.success and not problem.get_val("phase.timeseries.status").any()
    cleaning = problem.get_val("phase.timeseries.cleaning").ravel()
    # On the last day, cleaning has no time left in which to pay.
    assert cleaning[-1] < 0.2 * cleaning[len(cleaning) // 2]

    steady, days = np.linspace(0.02, 0.16, 8)[:, None], np.linspace(0, names["DAYS"], 31)
    settled = names["GROWTH"] / steady
    fouling = settled + (names["CLEAN"] - settled) * np.exp(-steady * days)
    rating = otec.build_problem(names["case"], fouling.size, "rating")
    rating.set_val("evaporator.fouling_resistance", fouling.ravel())
    rating.run_model()
    power = rating.get_val("plant.net_power", units="MW").reshape(fouling.shape)
    best = simpson(power - names["CLEANING_POWER"] * steady**2, x=days).max()
    assert best < problem.get_val("phase.timeseries.energy")[-1] < 1.01 * best
