"""The pipe to 1000 m, hanging and down two slopes."""

import openmdao.api as om

from otec_mdao.components import PipeRoute

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", PipeRoute(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("length_per_depth", [1, 2, 3], units="unitless")
problem.run_model()

print("length [m]", problem.get_val("length", units="m"))
