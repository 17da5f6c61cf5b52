"""A condenser for 1 kg/s of ammonia at 22 degC, cooled by fresh water, at three tube lengths."""

import openmdao.api as om

from otec_mdao.components import TubeCondenser

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", TubeCondenser(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("salinity", 0, units="g/kg")
problem.set_val("seawater_inlet_temperature", 4.2, units="degC")
problem.set_val("saturation_temperature", 22, units="degC")
problem.set_val("tube_count", 145, units="unitless")
problem.set_val("tube_length", [2, 2.5, 3], units="m")
problem.run_model()

print("heat_rate [kW]", problem.get_val("heat_rate", units="kW"))
print("seawater_flow [kg/s]", problem.get_val("seawater_flow", units="kg/s"))
print(
    "seawater_outlet_temperature [degC]",
    problem.get_val("seawater_outlet_temperature", units="degC"),
)
