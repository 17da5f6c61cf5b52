"""A plastic honeycomb evaporator and condenser at three velocities, with their wall and cost."""

import openmdao.api as om

from otec_mdao.components import (
    HoneycombCondenser,
    HoneycombCost,
    HoneycombEvaporator,
    HoneycombWall,
)

problem = om.Problem(reports=False)
model = problem.model
model.add_subsystem("wall", HoneycombWall(num_nodes=3))
model.add_subsystem("evaporator", HoneycombEvaporator(num_nodes=3))
model.add_subsystem("condenser", HoneycombCondenser(num_nodes=3))
model.add_subsystem("cost", HoneycombCost(num_nodes=3))
for part in ("evaporator", "condenser", "cost"):
    model.connect("wall.wall_thickness", f"{part}.wall_thickness")
model.connect("evaporator.area", "cost.area")
problem.setup()
for part in ("evaporator", "condenser"):
    problem.set_val(f"{part}.velocity", [0.8, 1.2, 1.6], units="m/s")
problem.run_model()

print("wall_thickness [mm]", problem.get_val("wall.wall_thickness", units="mm"))
for part in ("evaporator", "condenser"):
    print(part, "heat_rate [MW]", problem.get_val(f"{part}.heat_rate", units="MW"))
    print(part, "pressure_drop [kPa]", problem.get_val(f"{part}.pressure_drop", units="kPa"))
print("evaporator replacements", problem.get_val("cost.replacements"))
print("evaporator cost [USD]", problem.get_val("cost.cost"))
