"""A recuperator sized for three values of effectiveness."""

import openmdao.api as om

from otec_mdao.components import Recuperator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Recuperator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("effectiveness", [0.5, 0.7, 0.9], units="unitless")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("area [m**2]", problem.get_val("area", units="m**2"))
print("pinch [K]", problem.get_val("pinch", units="K"))
