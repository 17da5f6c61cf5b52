"""One ammonia-water turbine at three outlet pressures."""

import openmdao.api as om

from otec_mdao.components import MixtureTurbine

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", MixtureTurbine(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("outlet_pressure", [500, 550, 600], units="kPa")
problem.run_model()

print("flow [kg/s]", problem.get_val("flow", units="kg/s"))
print("power [MW]", problem.get_val("power", units="MW"))
