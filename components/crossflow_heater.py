"""A crossflow heater of three depths, with its lifetime cost."""

import openmdao.api as om

from otec_mdao.components import CrossflowHeater, HeaterCost

problem = om.Problem(reports=False)
problem.model.add_subsystem("heater", CrossflowHeater(num_nodes=3), promotes=["*"])
problem.model.add_subsystem("cost", HeaterCost(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("depth", [2, 2.5, 3], units="m")
problem.run_model()

print("effectiveness [unitless]", problem.get_val("effectiveness"))
print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("total [USD]", problem.get_val("total", units="USD"))
