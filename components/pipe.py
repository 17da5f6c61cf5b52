"""A kilometre of cold pipe for 25 t/s, sized for three velocities."""

import openmdao.api as om

from otec_mdao.components import Pipe

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", Pipe(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("velocity", [1.5, 2.0, 2.5], units="m/s")
problem.set_val("density_head", 9, units="kPa")
problem.run_model()

print("diameter [m]", problem.get_val("diameter", units="m"))
print("pressure_drop [kPa]", problem.get_val("pressure_drop", units="kPa"))
print("pump_pressure [kPa]", problem.get_val("pump_pressure", units="kPa"))
