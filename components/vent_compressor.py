"""A vacuum train at three vent pressures."""

import openmdao.api as om

from otec_mdao.components import VentCompressor

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", VentCompressor(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("inlet_pressure", [1.1, 1.3, 1.5], units="kPa")
problem.run_model()

print("power [kW]", problem.get_val("power", units="kW"))
print("inlet_volume [m**3/s]", problem.get_val("inlet_volume", units="m**3/s"))
