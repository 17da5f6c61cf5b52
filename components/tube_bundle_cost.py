"""The cost of one bundle with three walls, in 1977 dollars."""

import openmdao.api as om

from otec_mdao.components import TubeBundleCost

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", TubeBundleCost(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("wall_thickness", [0.35, 0.5, 0.7], units="mm")
problem.run_model()

print("wall_mass [t]", problem.get_val("wall_mass", units="t"))
print("cost [MUSD]", problem.get_val("cost", units="MUSD"))
