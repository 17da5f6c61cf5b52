"""One direct-contact heater with three flows of bled vapour."""

import openmdao.api as om

from otec_mdao.components import ExtractionHeater

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", ExtractionHeater(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("vapour_flow", [0, 5, 10], units="kg/s")
problem.run_model()

print("outlet_temperature [degC]", problem.get_val("outlet_temperature", units="degC"))
print("subcooling [K]", problem.get_val("subcooling", units="K"))
