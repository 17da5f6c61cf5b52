"""A pool evaporator at three bundle heights: its duty falls as the pool's weight slows boiling."""

import openmdao.api as om

from otec_mdao.components import PoolEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", PoolEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("saturation_temperature", 19, units="degC")
problem.set_val("bundle_height", [0, 5, 10], units="m")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("film_coefficient [W/(m**2*K)]", problem.get_val("film_coefficient", units="W/(m**2*K)"))
