"""A pump for 25 t/s of seawater against three heads."""

import openmdao.api as om

from otec_mdao.components import SeawaterPump

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", SeawaterPump(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("pressure_rise", [20, 40, 60], units="kPa")
problem.run_model()

print("power [kW]", problem.get_val("power", units="kW"))
