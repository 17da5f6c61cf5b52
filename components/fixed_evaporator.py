"""The duty of a fixed evaporator for three overall coefficients."""

import openmdao.api as om

from otec_mdao.components import FixedEvaporator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", FixedEvaporator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("overall_coefficient", [2500, 3500, 4500], units="W/(m**2*K)")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("pinch [K]", problem.get_val("pinch"))
