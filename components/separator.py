"""One separator at three temperatures."""

import openmdao.api as om

from otec_mdao.components import Separator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Separator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("temperature", [21, 23, 25], units="degC")
problem.run_model()

print("vapour_fraction [unitless]", problem.get_val("vapour_fraction", units="unitless"))
print("liquid_composition [unitless]", problem.get_val("liquid_composition", units="unitless"))
