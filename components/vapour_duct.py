"""A vapour duct sized for three steam velocities."""

import openmdao.api as om

from otec_mdao.components import VapourDuct

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", VapourDuct(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("velocity", [30, 60, 90], units="m/s")
problem.run_model()

print("diameter [m]", problem.get_val("diameter", units="m"))
print("pressure_drop [Pa]", problem.get_val("pressure_drop", units="Pa"))
print("outlet_temperature [degC]", problem.get_val("outlet_temperature", units="degC"))
