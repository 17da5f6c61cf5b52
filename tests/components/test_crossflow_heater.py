import numpy as np
import openmdao.api as om
import pytest
from ht import conv_tube_bank as grimison
from ht.hx import temperature_effectiveness_basic

from otec_mdao.components import CrossflowHeater, HeaterCost
from otec_mdao.correlations.crossflow import Liquid, across_bank, crossflow_effectiveness
from otec_mdao.properties.seawater import Seawater


def run(part, **inputs):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("part", part, promotes=["*"])
    problem.setup()
    for name, (value, units) in inputs.items():
        problem.set_val(name, value, units=units)
    problem.run_model()
    return problem


@pytest.mark.parametrize("ratio", [0.2, 1.0, 6.0])
@pytest.mark.parametrize("transfer_units", [0.1, 1.0, 5.0])
def test_effectiveness_is_that_of_ht(transfer_units, ratio):
    expected = temperature_effectiveness_basic(1 / ratio, transfer_units, "crossflow, mixed 1")
    assert crossflow_effectiveness(transfer_units, ratio) == pytest.approx(expected, rel=1e-12)


def test_bank_takes_grimisons_reynolds_number_on_the_diameter():
    liquid, diameter, face_velocity = Liquid(640.0, 2.3e-4, 0.53, 4750.0), 0.02, 0.06
    bank = across_bank(liquid.density * face_velocity, diameter, 20, liquid)
    reynolds = liquid.density * (3 * face_velocity) * diameter / liquid.viscosity
    # ht's function takes equal pitches for an in-line bank, so this reads its staggered table.
    pitches = list(zip(grimison.Grimson_ST_staggered, grimison.Grimson_SL_staggered, strict=True))
    row = pitches.index((1.5, 1.5))
    nusselt = 1.13 * grimison.Grimson_C1_staggered[row] * liquid.prandtl ** (1 / 3)
    nusselt *= reynolds ** grimison.Grimson_m_staggered[row]
    # On the gap, as the thesis has it, this would be a third lower.
    assert bank.coefficient * diameter / liquid.conductivity == pytest.approx(nusselt, rel=0.02)


def test_the_sea_gives_what_the_fluid_takes():
    problem = run(CrossflowHeater(num_nodes=2), depth=([2, 3], "m"))
    inlet, outlet = (problem[f"seawater_{end}_temperature"] for end in ("inlet", "outlet"))
    given = problem["seawater_flow"] * Seawater(inlet).specific_heat * (inlet - outlet)
    assert problem["heat_rate"] == pytest.approx(given, rel=1e-12)
    assert (problem["fluid_outlet_temperature"] < inlet).all()
    assert np.diff(problem["effectiveness"]) > 0


def test_heater_law_gives_the_cost_printed_for_case_1():
    problem = run(HeaterCost(), area=(24924, "ft**2"))
    assert problem["heater_cost"] == pytest.approx(656711, rel=1e-4)
