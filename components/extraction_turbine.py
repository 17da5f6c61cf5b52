"""One turbine in two halves, with three shares of its vapour bled off."""

import openmdao.api as om

from otec_mdao.components import ExtractionTurbine

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", ExtractionTurbine(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("extraction", [0, 0.02, 0.04], units="unitless")
problem.run_model()

print("extraction_pressure [kPa]", problem.get_val("extraction_pressure", units="kPa"))
print("power [MW]", problem.get_val("power", units="MW"))
