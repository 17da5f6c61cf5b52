"""Seawater air conditioning."""

import gsw
import ht
import numpy as np
import pytest
from solving import solve_design

import otec_mdao as otec
from otec_mdao.studies.design.points import size_points
from otec_mdao.studies.operation.schedule import rated_plant

PLANT = {"cost.model": "plant", "plant.rated_power": "5 MW", "cost.siting": "shore"}
COOLED = PLANT | {"cooling.load": "20 MW", "cooling.price": "0.1 USD/kWh"}


@pytest.mark.parametrize("keys", [{}, {"plant.cycle": "hybrid"}, {"plant.basis": "ideal"}])
def test_no_cooling_load_is_the_same_plant(keys):
    plain = otec.load_case(PLANT | keys)
    before = solve_design(plain)
    # Water that is too warm is no matter where nothing is cooled.
    idle = {"cooling.load": "0 MW", "cooling.supply_temperature": "2 degC"}
    after = size_points(otec.load_case(COOLED | keys | idle), {}, 1)
    assert after.status == ["ok"] and after.values["cooling.seawater_flow"] == 0
    for name in plain.layout.outputs.keys() - plain.layout.unknowns.keys():
        assert after.values[name] == pytest.approx(before[name], rel=1e-9, abs=1e-9, nan_ok=True), (
            name
        )


def test_the_cooling_shares_the_pipe_pays_its_way_and_saves_diesel():
    plain, values = (solve_design(otec.load_case(each)) for each in (PLANT, COOLED))
    flow, inlet = values["cooling.seawater_flow"], values["site.cold_temperature"] - 273.15
    inlet += values["cold_pipe.temperature_rise"]
    gained = np.diff(gsw.enthalpy_t_exact(35.165, [inlet, 13], 0))[0]
    assert flow * gained == pytest.approx(20e6, rel=2e-3)
    assert values["cooling.area"] == pytest.approx(
        20e6 / 3500 / ht.LMTD(14, 7, inlet, 13), rel=1e-6
    )
    for pipe in ("cold_pipe", "cold_discharge"):
        section = np.pi / 4 * values[f"{pipe}.diameter"] ** 2 * values[f"{pipe}.count"]
        carried = section * values[f"{pipe}.velocity"] * values[f"{pipe}.density"]
        assert carried == pytest.approx(flow + values["condenser.seawater_flow"])
    assert values["cooling_pump.power"] > flow / 1030 * 80e3 / 0.76
    assert values["plant.gross_power"] > plain["plant.gross_power"] + values["cooling_pump.power"]
    hours = 8760 * 0.914
    assert values["cost.cooling_revenue"] == pytest.approx(20e3 * hours * 0.1)
    yearly = values["cost.recovery_factor"] * values["cost.total"] + values["cost.operating"]
    yearly -= 20e3 * hours * 0.1
    assert values["cost.lcoe"] == pytest.approx(yearly / (5e3 * hours))
    assert values["avoided.diesel"] == pytest.approx((5e3 + 20e3 / 4) * hours * 0.27e-3)
    assert values["avoided.co2"] == pytest.approx(
        values["avoided.diesel"] / 3.785 * 10.21, rel=1e-3
    )


def test_a_built_exchanger_gives_less_from_warmer_water_as_its_effectiveness_says():
    case = otec.load_case(COOLED | {"plant.basis": "ideal"})
    sized = solve_design(case)
    sea = {
        "site.warm_temperature": np.full(3, 299.15),
        "site.cold_temperature": 277.65 + np.arange(-1, 2),
    }
    steps = rated_plant(case).run(sized, sea)
    heat = gsw.cp_t_exact(35.165, 5.5, 0)
    rated = ht.effectiveness_NTU_method(
        mh=1, Cph=20e6 / 7, mc=sized["cooling.seawater_flow"], Cpc=heat, subtype="counterflow",
        Thi=14, Tci=5.5, UA=3500 * sized["cooling.area"],
    )  # fmt: skip
    assert steps.values["cooling.sold"] == pytest.approx([20e6, 20e6, rated["Q"]], rel=1e-3)
    assert any("too warm" in each for each in steps.solution.warnings())


def test_given_plates_that_are_too_small_sell_less():
    hardware = {
        "plant": {"mode": "rating", "basis": "ideal"},
        "evaporator": {"type": "fixed", "area": "45000 m2", "seawater_flow": "28.5 t/s"},
        "condenser": {"type": "fixed", "area": "40000 m2", "seawater_flow": "25 t/s"},
        "turbine.flow_coefficient": "0.2 m2",
        "warm_pipe.diameter": "5 m",
        "cold_pipe.diameter": "4 m",
        "cooling": {"load": "20 MW", "area": "10 m2"},
    }
    # So little area hardly changes either water's temperature.
    sold = solve_design(otec.load_case(hardware))["cooling.sold"]
    assert sold == pytest.approx(3500 * 10 * (14 - 4.5), rel=0.02)


def test_water_too_warm_to_cool_with_is_named():
    keys = COOLED | {"site.cold_temperature": "7 degC", "plant.basis": "ideal"}
    with pytest.raises(otec.NoPlantError, match="cold water is 1 K too warm to cool with"):
        otec.run(keys)
    with pytest.raises(otec.NoPlantError, match="too warm to cool with"):
        otec.optimize(keys)
    with pytest.raises(otec.InputError, match=r"needs cooling\.load"):
        otec.load_case(PLANT | {"cooling.price": "0.1 USD/kWh"})
