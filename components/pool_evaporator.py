"""A pool evaporator at three boiling temperatures: its duty falls steeply with the approach."""

import openmdao.api as om

from otec_mdao.components import PoolEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", PoolEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("saturation_temperature", [18, 20, 22], units="degC")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("film_coefficient [W/(m**2*K)]", problem.get_val("film_coefficient", units="W/(m**2*K)"))
