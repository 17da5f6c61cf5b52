"""A plate condenser at three seawater velocities."""

import openmdao.api as om

from otec_mdao.components import PlateCondenser

problem = om.Problem(reports=False)
problem.model.add_subsystem("part", PlateCondenser(num_nodes=3), promotes=["*"])
problem.setup()
problem.set_val("velocity", [0.3, 0.5, 0.8], units="m/s")
problem.run_model()

print("overall_coefficient [W/(m2 K)]", problem.get_val("overall_coefficient"))
print("pressure_drop [kPa]", problem.get_val("pressure_drop", units="kPa"))
print("fluid_pressure_drop [kPa]", problem.get_val("fluid_pressure_drop", units="kPa"))
