"""One valve that throttles lean liquid to three pressures."""

import openmdao.api as om

from otec_mdao.components import Valve

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Valve(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("outlet_pressure", [500, 560, 700], units="kPa")
problem.run_model()

print("outlet_temperature [degC]", problem.get_val("outlet_temperature", units="degC"))
print("vapour_fraction [unitless]", problem.get_val("vapour_fraction", units="unitless"))
