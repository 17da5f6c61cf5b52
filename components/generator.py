"""A generator at three loads."""

import openmdao.api as om

from otec_mdao.components import Generator

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Generator(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("shaft_power", [5, 10, 15], units="MW")
problem.run_model()

print("power [MW]", problem.get_val("power", units="MW"))
