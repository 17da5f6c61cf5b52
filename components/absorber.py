"""One absorber with three flows of lean liquid."""

import openmdao.api as om

from otec_mdao.components import Absorber

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Absorber(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("liquid_flow", [150, 300, 450], units="kg/s")
problem.run_model()

print("composition [unitless]", problem.get_val("composition", units="unitless"))
print("outlet_enthalpy [kJ/kg]", problem.get_val("outlet_enthalpy", units="kJ/kg"))
