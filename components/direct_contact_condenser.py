"""One direct-contact condenser at three condensing temperatures."""

import openmdao.api as om

from otec_mdao.components import DirectContactCondenser

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", DirectContactCondenser(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("saturation_temperature", [8, 9, 10], units="degC")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print(
    "seawater_outlet_temperature [degC]",
    problem.get_val("seawater_outlet_temperature", units="degC"),
)
print("vent_gas_flow [kg/s]", problem.get_val("vent_gas_flow", units="kg/s"))
