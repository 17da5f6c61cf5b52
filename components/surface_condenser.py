"""One surface condenser with three loads of air in its steam."""

import openmdao.api as om

from otec_mdao.components import SurfaceCondenser

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", SurfaceCondenser(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("tube_count", 5000, units="unitless")
problem.set_val("gas_flow", [0, 0.06, 0.2], units="kg/s")
problem.run_model()

print("heat_rate [MW]", problem.get_val("heat_rate", units="MW"))
print("gas_factor [unitless]", problem.get_val("gas_factor", units="unitless"))
print("vent_steam_flow [kg/s]", problem.get_val("vent_steam_flow", units="kg/s"))
