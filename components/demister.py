"""A demister sized for three steam velocities."""

import openmdao.api as om

from otec_mdao.components import Demister

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Demister(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("velocity", [10, 20, 30], units="m/s")
problem.run_model()

print("area [m**2]", problem.get_val("area", units="m**2"))
print("pressure_drop [Pa]", problem.get_val("pressure_drop", units="Pa"))
print("flooding_margin [unitless]", problem.get_val("flooding_margin", units="unitless"))
