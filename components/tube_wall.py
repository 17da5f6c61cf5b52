"""The titanium wall that holds ammonia, for three bores."""

import openmdao.api as om

from otec_mdao.components import TubeWall

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", TubeWall(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("tube_diameter", [15, 25, 50], units="mm")
problem.run_model()

print("wall_thickness [mm]", problem.get_val("wall_thickness", units="mm"))
