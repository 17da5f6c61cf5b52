"""The losses of an AC cable at three distances from the shore."""

import openmdao.api as om

from otec_mdao.components import Cable

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Cable(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("length", [5, 20, 50], units="km")
problem.run_model()

print("efficiency", problem.get_val("efficiency"))
