import numpy as np
import pytest
from ideal import load_ideal
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from otec_mdao.studies.run import run_design


@pytest.mark.parametrize("fluid", ["ammonia", "isobutane"])
def test_the_exhaust_state_is_coolprops_wet_or_dry(fluid):
    from CoolProp.CoolProp import PropsSI

    result = run_design(load_ideal(None, {"plant.fluid": fluid, "turbine.efficiency": 0.7}))
    values, (loop,) = result.values, result.details["entropy"]["loops"]
    state = "P", values["condenser.saturation_pressure"], "H", values["turbine.outlet_enthalpy"]
    entropy, temperature = PropsSI(["S", "T"], *state, fluid)
    assert (values["turbine.exit_quality"] > 1) == (fluid == "isobutane")
    assert loop["exhaust"][0] == pytest.approx(entropy, rel=1e-5)
    assert loop["exhaust"][1] == pytest.approx(temperature, abs=0.01)


def test_seawater_along_the_evaporator_follows_a_march_with_nusselts_film():
    result = run_design(load_ideal())
    value = {name.removeprefix("evaporator."): x for name, x in result.values.items()}
    curve = result.details["along_exchangers"][0]
    resistance = 1 / value["overall_coefficient"] - 1 / value["film_coefficient"]
    capacity = value["heat_rate"] / (value["approach"] - value["pinch"])

    def march(factor):
        def slope(_, difference):
            flux = brentq(
                lambda q: resistance * q + (q / factor) ** (4 / 3) - difference[0], 0, 1e6
            )
            return [-flux * value["area"] / capacity]

        return solve_ivp(slope, (0, 1), [value["approach"]], t_eval=curve["share"], rtol=1e-9).y[0]

    factor = brentq(lambda each: march(each)[-1] - value["pinch"], 5e3, 5e4)
    assert np.array(curve["seawater"]) - curve["saturation"] == pytest.approx(
        march(factor), abs=1e-4
    )
