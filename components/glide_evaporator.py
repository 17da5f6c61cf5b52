"""One ammonia-water evaporator at three outlet temperatures."""

import openmdao.api as om

from otec_mdao.components import GlideEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", GlideEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("outlet_temperature", [22, 23, 24], units="degC")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("flow [kg/s]", problem.get_val("flow", units="kg/s"))
print("glide [K]", problem.get_val("glide", units="K"))
print("pinch [K]", problem.get_val("pinch", units="K"))
