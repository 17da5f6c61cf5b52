"""The weight of the cold column under three thermoclines."""

import openmdao.api as om

from otec_mdao.components import DensityHead

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", DensityHead(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("thermocline_depth", [150, 200, 250], units="m")
problem.run_model()

print("density_head [kPa]", problem.get_val("density_head", units="kPa"))
