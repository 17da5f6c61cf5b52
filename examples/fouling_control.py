"""How hard to clean an evaporator through 60 days, as an optimal control problem in dymos.

Slime grows at a steady rate, and cleaning removes a share of it each day but draws power. A plant in
rating mode gives the net power at each of dymos's nodes. The three constants are made up.
"""

import dymos as dm
import openmdao.api as om

import otec_mdao as otec
from otec_mdao.plants import connect_hardware

GROWTH = 3e-6  # m2 K/W each day
CLEAN = 2e-5  # m2 K/W
CLEANING_POWER = 10.0  # MW, times the square of the share removed each day
DAYS = 60

case = otec.load_case({"evaporator.fouling_resistance": (CLEAN, "m2 K/W")})


class FoulingPlant(om.Group):
    """The rates of fouling and of energy, which dymos integrates."""

    def initialize(self):
        self.options.declare("num_nodes", types=int)

    def setup(self):
        nodes = self.options["num_nodes"]
        self.add_subsystem("design", case.plant())
        self.add_subsystem("rating", case.plant(nodes, "rating"))
        connect_hardware(self, "design", "rating")
        rates = om.ExecComp(
            [
                f"fouling_rate = {GROWTH} - cleaning * fouling",
                f"sold = net_power - {CLEANING_POWER} * cleaning**2",
            ],
            fouling_rate={"units": "m**2*K/W/d"},
            fouling={"units": "m**2*K/W"},
            cleaning={"units": "1/d"},
            sold={"units": "MW"},
            net_power={"units": "MW"},
            shape=nodes,
            has_diag_partials=True,
        )
        self.add_subsystem("rates", rates)
        self.connect("rating.plant.net_power", "rates.net_power")


phase = dm.Phase(ode_class=FoulingPlant, transcription=dm.Radau(num_segments=4, order=3))
phase.set_time_options(fix_initial=True, fix_duration=True, units="d")
phase.add_state(
    "fouling",
    rate_source="rates.fouling_rate",
    targets=["rates.fouling", "rating.evaporator.fouling_resistance"],
    units="m**2*K/W",
    fix_initial=True,
    lower=0,
    ref=1e-4,
    defect_ref=1e-4,
)
phase.add_state(
    "energy", rate_source="rates.sold", units="MW*d", fix_initial=True, ref=100, defect_ref=100
)
phase.add_control("cleaning", targets=["rates.cleaning"], units="1/d", lower=0, upper=1, ref=0.2)
phase.add_objective("energy", loc="final", ref=-10)
phase.add_timeseries_output("rating.plant.status")

problem = om.Problem(name="fouling", reports=False, group_by_pre_opt_post=False)
problem.model.add_subsystem("phase", phase)
problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", tol=1e-6, disp=False)
problem.setup()
phase.set_time_val(initial=0, duration=DAYS)
phase.set_state_val("fouling", [CLEAN, 2 * CLEAN])
phase.set_state_val("energy", [0, 10 * DAYS])
phase.set_control_val("cleaning", 0.08)
problem.run_driver()

print("worst status", problem.get_val("phase.timeseries.status").max())
print("cleaning [1/d]", problem.get_val("phase.timeseries.cleaning").ravel().round(3))
print("energy [MWh]", problem.get_val("phase.timeseries.energy", units="MW*h")[-1])
