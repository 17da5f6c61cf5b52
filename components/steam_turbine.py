"""A steam turbine sized for three condenser pressures."""

import openmdao.api as om

from otec_mdao.components import SteamTurbine

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", SteamTurbine(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("condenser_pressure", [1.1, 1.3, 1.5], units="kPa")
problem.run_model()

print("power [kW]", problem.get_val("power", units="kW"))
print("exit_quality [unitless]", problem.get_val("exit_quality", units="unitless"))
print("exhaust_volume [m**3/s]", problem.get_val("exhaust_volume", units="m**3/s"))
