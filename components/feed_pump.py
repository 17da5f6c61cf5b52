"""An ammonia feed pump at three delivery pressures."""

import openmdao.api as om

from otec_mdao.components import FeedPump

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", FeedPump(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("outlet_pressure", [750, 850, 950], units="kPa")
problem.run_model()

print("power [kW]", problem.get_val("power", units="kW"))
