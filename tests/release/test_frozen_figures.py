"""A case of format 1 gives the figures that commit e3a444b gave for it, at its prices."""

import json
import lzma

import pytest
from release.frozen_runs import FIGURES, figures_of, runs

FROZEN = json.loads(lzma.decompress(FIGURES.read_bytes()))
RELEASED_PRICES = {"cost.prices": "low", "cost.electricity_price": "0.3 USD/kWh"}


@pytest.mark.parametrize("name", FROZEN)
def test_a_command_gives_its_released_figures(name):
    keys, arguments, searches = runs()[name]
    found = figures_of(keys | (RELEASED_PRICES if "cost.model" in keys else {}), arguments)
    objective = f"cost.{keys.get('optimize.objective', 'wpd')}"
    assert {objective, f"rows of {objective}"} & FROZEN[name].keys() or arguments[0] == "operate"
    for figure, (values, units) in FROZEN[name].items():
        assert found[figure][1] == units, figure
        # An optimum is flat, so only its objective is settled.
        if not searches or figure.endswith(objective):
            close = pytest.approx(values, rel=1e-6 if searches else 1e-9, abs=1e-11, nan_ok=True)
            assert found[figure][0] == close, figure
