"""One ammonia-water condenser with three flows of seawater."""

import openmdao.api as om

from otec_mdao.components import GlideCondenser

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", GlideCondenser(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("seawater_flow", [15000.0, 25000.0, 35000.0], units="kg/s")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("glide [K]", problem.get_val("glide", units="K"))
print("pinch [K]", problem.get_val("pinch", units="K"))
