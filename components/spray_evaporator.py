"""A spray evaporator of 25,000 tubes at three seawater velocities."""

import openmdao.api as om

from otec_mdao.components import SprayEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", SprayEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("velocity", [1.0, 1.5, 2.0], units="m/s")
problem.set_val("saturation_temperature", 21, units="degC")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print(
    "overall_coefficient [W/(m**2*K)]", problem.get_val("overall_coefficient", units="W/(m**2*K)")
)
print("pressure_drop [kPa]", problem.get_val("pressure_drop", units="kPa"))
