"""A floating plant's cost for three areas of exchanger."""

import openmdao.api as om

from otec_mdao.components import CapitalCost

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", CapitalCost(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("priced_area", [5e4, 7e4, 9e4], units="m**2")
problem.run_model()

for name in ("exchangers", "platform", "total_low", "total_high"):
    print(f"{name} [MUSD]", problem.get_val(name, units="MUSD"))
