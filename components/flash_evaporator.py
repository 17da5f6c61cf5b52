"""One flash chamber at three saturation temperatures."""

import openmdao.api as om

from otec_mdao.components import FlashEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", FlashEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("saturation_temperature", [20, 22, 24], units="degC")
problem.run_model()

print("steam_flow [kg/s]", problem.get_val("steam_flow", units="kg/s"))
print("gas_flow [kg/s]", problem.get_val("gas_flow", units="kg/s"))
print(
    "seawater_outlet_temperature [degC]",
    problem.get_val("seawater_outlet_temperature", units="degC"),
)
print("non_equilibrium_allowance [K]", problem.get_val("non_equilibrium_allowance", units="K"))
