"""One design, rated in four seasons, and optimised for the year's energy per dollar.

The plant is sized in its case's own sea. `connect_hardware` hands that hardware to a second plant
with a node for each season, and the optimiser's gradients pass through both. The seasons are made up.
"""

import openmdao.api as om

import otec_mdao as otec
from otec_mdao.plants import connect_hardware

SEASONS = [23.5, 25.0, 27.0, 25.5]

case = otec.load_case({"plant.rated_power": (10, "MW")})
# Without the last option, OpenMDAO warns that it cannot split a group that has a Newton solver.
problem = om.Problem(reports=False, group_by_pre_opt_post=False)
model = problem.model
model.add_subsystem("design", case.plant())
model.add_subsystem("seasons", case.plant(len(SEASONS), "rating"))
connect_hardware(model, "design", "seasons")

year = om.ExecComp(
    "cost_per_watt = cost / (sum(net_power) / 4)",
    cost_per_watt={"units": "USD/W"},
    cost={"units": "USD"},
    net_power={"units": "W", "shape": len(SEASONS)},
)
model.add_subsystem("year", year)
model.connect("design.cost.total", "year.cost")
model.connect("seasons.plant.net_power", "year.net_power")

model.add_design_var("design.evaporator.saturation_temperature", lower=19, upper=23, units="degC")
model.add_design_var("design.condenser.saturation_temperature", lower=8, upper=12, units="degC")
for exchanger in ("evaporator", "condenser"):
    model.add_design_var(f"design.{exchanger}.velocity", lower=1, upper=2.2)
model.add_objective("year.cost_per_watt", ref=10)
model.add_constraint("seasons.plant.net_power", indices=[0], lower=7.0, units="MW")
problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", tol=1e-6, disp=False)

problem.setup()
problem.set_val("seasons.site.warm_temperature", SEASONS, units="degC")
problem.run_model()
at_first = problem.get_val("year.cost_per_watt").item()
problem.run_driver()

print("status", problem.get_val("design.plant.status"), problem.get_val("seasons.plant.status"))
print("net power [MW]", problem.get_val("seasons.plant.net_power", units="MW"))
print("USD per mean watt, at first and at best", at_first, problem.get_val("year.cost_per_watt"))
