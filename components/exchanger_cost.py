"""Net watts per dollar for three prices of evaporator."""

import openmdao.api as om

from otec_mdao.components import ExchangerCost

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", ExchangerCost(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("evaporator_cost", [1.5, 2, 3], units="MUSD")
problem.run_model()

print("total [MUSD]", problem.get_val("total", units="MUSD"))
print("wpd [W/USD]", problem.get_val("wpd", units="W/USD"))
