"""A Rankine loop wired from single parts, and closed by OpenMDAO's own Newton solver.

The hardware is given. Newton finds the two saturation temperatures at which each exchanger passes
the heat that the working fluid needs, for three warm seas at once.
"""

import numpy as np
import openmdao.api as om

from otec_mdao.components import FeedPump, FixedCondenser, FixedEvaporator, Turbine

WARM_SEAS = [24.0, 26.0, 28.0]
nodes = len(WARM_SEAS)

problem = om.Problem(reports=False)
model = problem.model
balance = model.add_subsystem("balance", om.BalanceComp())
for name, guess in (("boiling", 21.0), ("condensing", 10.0)):
    balance.add_balance(name, val=np.full(nodes, guess), units="degC", eq_units="W")
model.add_subsystem("evaporator", FixedEvaporator(num_nodes=nodes))
model.add_subsystem("condenser", FixedCondenser(num_nodes=nodes))
model.add_subsystem("turbine", Turbine(num_nodes=nodes))
model.add_subsystem("pump", FeedPump(num_nodes=nodes))
for name in ("heat_in", "heat_out"):
    duty = om.ExecComp(
        "heat = flow * (vapour - liquid)",
        heat={"units": "W"},
        flow={"units": "kg/s"},
        vapour={"units": "J/kg"},
        liquid={"units": "J/kg"},
        shape=nodes,
        has_diag_partials=True,
    )
    model.add_subsystem(name, duty)

for source, targets in {
    "balance.boiling": ["evaporator.saturation_temperature", "turbine.inlet_temperature"],
    "balance.condensing": [
        "condenser.saturation_temperature",
        "turbine.outlet_temperature",
        "pump.inlet_temperature",
    ],
    "evaporator.saturation_pressure": ["pump.outlet_pressure"],
    "turbine.flow": ["pump.flow", "heat_in.flow", "heat_out.flow"],
    "turbine.inlet_enthalpy": ["heat_in.vapour"],
    "pump.outlet_enthalpy": ["heat_in.liquid"],
    "turbine.outlet_enthalpy": ["heat_out.vapour"],
    "pump.inlet_enthalpy": ["heat_out.liquid"],
    "evaporator.heat_rate": ["balance.lhs:boiling"],
    "heat_in.heat": ["balance.rhs:boiling"],
    "condenser.heat_rate": ["balance.lhs:condensing"],
    "heat_out.heat": ["balance.rhs:condensing"],
}.items():
    model.connect(source, targets)

# Single parts have no `plant.status`, so a solve that fails must raise.
model.nonlinear_solver = om.NewtonSolver(
    solve_subsystems=True, err_on_non_converge=True, iprint=-1, rtol=1e-12
)
model.linear_solver = om.DirectSolver()

problem.setup()
problem.set_val("evaporator.seawater_inlet_temperature", WARM_SEAS, units="degC")
problem.set_val("evaporator.area", 35e3, units="m**2")
problem.set_val("condenser.area", 40e3, units="m**2")
problem.set_val("turbine.flow_coefficient", 0.2, units="m**2")
problem.run_model()

print("boiling [degC]", problem.get_val("balance.boiling", units="degC"))
print("shaft power [MW]", problem.get_val("turbine.power", units="MW"))
