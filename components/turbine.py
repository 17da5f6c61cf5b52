"""One turbine at three inlet temperatures."""

import openmdao.api as om

from otec_mdao.components import Turbine

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Turbine(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("inlet_temperature", [18, 20, 22], units="degC")
problem.set_val("outlet_temperature", 10, units="degC")
problem.run_model()

print("flow [kg/s]", problem.get_val("flow", units="kg/s"))
print("power [MW]", problem.get_val("power", units="MW"))
print("exit_quality [unitless]", problem.get_val("exit_quality", units="unitless"))
