"""R-113 boiling on fresh water, at three of the water temperatures of Deeds, Jacobs and Boehm."""

import openmdao.api as om

from otec_mdao.components import DirectContactBoiler

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", DirectContactBoiler(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("seawater_inlet_temperature", [65, 69, 76], units="degC")
problem.set_val("salinity", 0)
problem.set_val("seawater_flow", 90, units="kg/h")
problem.set_val("saturation_temperature", 42, units="degC")
problem.set_val("fluid_inlet_temperature", 32, units="degC")
problem.set_val("effectiveness", 0.33)
problem.run_model()

print("fluid_flow [kg/h]", problem.get_val("fluid_flow", units="kg/h"))
print("conductance [W/K]", problem.get_val("conductance", units="W/K"))
print("stanton [unitless]", problem.get_val("stanton"))
print("superheat [K]", problem.get_val("superheat"))
