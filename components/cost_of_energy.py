"""The cost of energy at three discount rates."""

import openmdao.api as om

from otec_mdao.components import CostOfEnergy

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", CostOfEnergy(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("discount_rate", [0, 0.05, 0.1])
problem.set_val("electricity_price", 0.4, units="USD/(kW*h)")
problem.run_model()

print("lcoe [USD/kWh]", problem.get_val("lcoe"))
print("npv [MUSD]", problem.get_val("npv", units="MUSD"))
