"""Writes synthetic_log.csv: two months of a made-up plant, with noise. Nothing in it was measured.

The plant of plant.yaml is modelled here afresh, with CoolProp and SciPy and none of otec_mdao, and
it falls short of its drawings by the figures in `TRUE`. A calibration should find those.
"""

from pathlib import Path

import numpy as np
import pandas
from CoolProp.CoolProp import PropsSI
from scipy.optimize import fsolve

TRUE = {
    "turbine.efficiency": 0.78,
    "turbine.design_flow": 2.6,
    "evaporator.overall_coefficient": 3900.0,
    "condenser.overall_coefficient": 3200.0,
}
NOISE = {
    "plant.gross_power [kW]": 0.8,
    "evaporator.saturation_pressure [kPa]": 2.0,
    "condenser.saturation_pressure [kPa]": 2.0,
    "turbine.flow [kg/s]": 0.03,
}


def ammonia(output, *state):
    return PropsSI(output, *state, "Ammonia")


def swallowing(inlet, outlet):
    """Stodola's ellipse, but for the turbine's size."""
    return np.sqrt(ammonia("D", "P", inlet, "Q", 1) * inlet * (1 - (outlet / inlet) ** 2))


def duty(coefficient, area, flow, water, fluid):
    capacity = flow * PropsSI("C", "T", water, "P", 101325, "INCOMP::MITSW[0.035]")
    return capacity * abs(water - fluid) * -np.expm1(-coefficient * area / capacity)


def readings(warm, cold, warm_flow):
    """What the instruments of `NOISE` would show if they had none. Temperatures are in K."""

    def cycle(temperatures):
        high, low = (ammonia("P", "T", each, "Q", 1) for each in temperatures)
        flow = TRUE["turbine.design_flow"] * swallowing(high, low) / swallowing(9e5, 6.7e5)
        vapour, liquid = ammonia("H", "P", high, "Q", 1), ammonia("H", "P", low, "Q", 0)
        ideal = vapour - ammonia("H", "P", low, "S", ammonia("S", "P", high, "Q", 1))
        work = TRUE["turbine.efficiency"] * ideal
        pumping = (high - low) / ammonia("D", "P", low, "Q", 0) / 0.9
        taken = duty(TRUE["evaporator.overall_coefficient"], 350, warm_flow, warm, temperatures[0])
        given = duty(TRUE["condenser.overall_coefficient"], 400, 200, cold, temperatures[1])
        balances = [
            taken / (flow * (vapour - liquid - pumping)) - 1,
            given / (flow * (vapour - work - liquid)) - 1,
        ]
        return balances, [0.95 * flow * work / 1e3, high / 1e3, low / 1e3, flow]

    return cycle(fsolve(lambda x: cycle(x)[0], [warm - 5, cold + 5], xtol=1e-12))[1]


def exact_log(days=60):
    """A row a day. The warm pump runs slowly on two days of each week."""
    day = np.arange(days)
    log = pandas.DataFrame(
        {
            "time": pandas.date_range("2025-03-01", periods=days),
            "warm_temperature [degC]": (25.2 + 3 * day / days + 0.4 * np.sin(day / 2)).round(2),
            "cold_temperature [degC]": (6 + 0.3 * np.cos(day / 3)).round(2),
            "evaporator.seawater_flow [kg/s]": np.where(day % 7 > 4, 170, 230),
        }
    )
    conditions = log.iloc[:, 1:].to_numpy() + np.array([273.15, 273.15, 0])
    log[list(NOISE)] = [readings(*row) for row in conditions]
    return log


def with_noise(log, seed):
    noisy, generator = log.copy(), np.random.default_rng(seed)
    for heading, sigma in NOISE.items():
        noisy[heading] = (log[heading] + generator.normal(0, sigma, len(log))).round(3)
    return noisy


if __name__ == "__main__":
    log = with_noise(exact_log(), seed=1)
    log.loc[20:24, "turbine.flow [kg/s]"] = np.nan  # the flow meter is out for five days
    title = "# SYNTHETIC DATA from make_log.py: no plant was measured.\n"
    text = title + log.to_csv(index=False, lineterminator="\n")
    Path(__file__).with_name("synthetic_log.csv").write_text(text, encoding="utf-8")
