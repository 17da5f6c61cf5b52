"""One ammonia-water pump with three compositions."""

import openmdao.api as om

from otec_mdao.components import MixturePump

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", MixturePump(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("composition", [0.8, 0.85, 0.9], units="unitless")
problem.run_model()

print("power [kW]", problem.get_val("power", units="kW"))
print("outlet_temperature [degC]", problem.get_val("outlet_temperature", units="degC"))
