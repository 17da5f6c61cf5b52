"""The scripts in `examples/` run, and find what they say that they find."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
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
def test_a_design_is_optimised_for_four_seasons():
    names = ran("four_seasons")
    problem = names["problem"]
    assert problem.driver.result.success
    assert not any(problem.get_val(f"{each}.plant.status").any() for each in ("design", "seasons"))
    power = problem.get_val("seasons.plant.net_power", units="MW")
    assert list(np.argsort(power)) == list(np.argsort(names["SEASONS"])) and power[0] > 7 - 1e-5
    assert problem.get_val("year.cost_per_watt") < 0.99 * names["at_first"]
    for size in ("evaporator.area", "condenser.area", "cold_pipe.diameter"):
        sized = problem.get_val(f"design.{size}").item()
        assert problem.get_val(f"seasons.{size}") == pytest.approx([sized] * 4)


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
