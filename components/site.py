"""What three seas offer."""

import openmdao.api as om

from otec_mdao.components import Site

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Site(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("warm_temperature", [24, 26, 28], units="degC")
problem.run_model()

print("temperature_difference [K]", problem.get_val("temperature_difference", units="K"))
print("carnot_efficiency [percent]", problem.get_val("carnot_efficiency", units="percent"))
