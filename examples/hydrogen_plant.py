"""A plant in your own model: your evaporator inside it, your electrolyser beside it.

A stock driver minimises the capital cost of hydrogen, and a stock recorder keeps the search in
`hydrogen_out/cases.sql`. The electrolyser's and the evaporator's figures are made up.
"""

import numpy as np
import openmdao.api as om

import otec_mdao as otec


class FlutedEvaporator(om.ExplicitComponent):
    """Tubes whose overall coefficient follows a maker's curve of velocity.

    Its variables bear the names of the evaporator that it replaces, and that is all the wiring.
    """

    def setup(self):
        for name, units in [
            ("seawater_inlet_temperature", "degC"),
            ("saturation_temperature", "degC"),
            ("tube_count", "unitless"),
            ("tube_diameter", "m"),
            ("tube_length", "m"),
            ("velocity", "m/s"),
        ]:
            self.add_input(name, units=units)
        self.add_output("heat_rate", units="kW")
        self.add_output("area", units="m**2")
        self.add_output("seawater_flow", units="kg/s")
        self.add_output("pressure_drop", units="kPa")
        self.add_output("saturation_pressure", units="kPa")
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        bore, length, velocity = inputs["tube_diameter"], inputs["tube_length"], inputs["velocity"]
        area = np.pi * bore * length * inputs["tube_count"]
        flow = 1023 * velocity * np.pi / 4 * bore**2 * inputs["tube_count"]
        coefficient, capacity = 3.2 * velocity**0.45, 4.0 * flow
        approach = inputs["seawater_inlet_temperature"] - inputs["saturation_temperature"]
        outputs["heat_rate"] = capacity * approach * (1 - np.exp(-coefficient * area / capacity))
        outputs["area"], outputs["seawater_flow"] = area, flow
        outputs["pressure_drop"] = (0.026 * length / bore + 1.5) * 1.023 * velocity**2 / 2
        # Ammonia's vapour pressure, from its value and its slope at 20 degC.
        outputs["saturation_pressure"] = 857.04 * np.exp(
            0.0319 * (inputs["saturation_temperature"] - 20)
        )


class Electrolyser(om.ExplicitComponent):
    """Makes hydrogen from net power. A larger stack costs more and wastes less."""

    def setup(self):
        self.add_input("power", units="kW")
        self.add_input("plant_cost", units="USD")
        self.add_input("stack_rating", 15e3, units="kW")
        self.add_output("cost_per_kg", units="USD/kg", desc="Capital, over 20 years of hydrogen")
        self.declare_partials("*", "*", method="cs")

    def compute(self, inputs, outputs):
        kilowatt_hours_per_kg = 45 + 10 * inputs["power"] / inputs["stack_rating"]
        hydrogen = 20 * 8760 * inputs["power"] / kilowatt_hours_per_kg
        outputs["cost_per_kg"] = (inputs["plant_cost"] + 900 * inputs["stack_rating"]) / hydrogen


# Without the last option, OpenMDAO warns that it cannot split a group that has a Newton solver.
problem = om.Problem(name="hydrogen", reports=False, group_by_pre_opt_post=False)
model = problem.model
# With `search`, the plant declares its own design variables, and its margins as constraints.
cycle = otec.load_case().plant(search=True)
cycle.options["parts"] = {"evaporator": FlutedEvaporator()}
model.add_subsystem("cycle", cycle, promotes=["*"])
model.add_subsystem("electrolyser", Electrolyser())
model.connect("plant.net_power", "electrolyser.power")
model.connect("cost.total", "electrolyser.plant_cost")

model.add_design_var("electrolyser.stack_rating", lower=10e3, upper=60e3, ref=10e3)
model.add_objective("electrolyser.cost_per_kg", ref=10)

problem.driver = om.ScipyOptimizeDriver(optimizer="SLSQP", tol=1e-7, disp=False)
problem.driver.add_recorder(om.SqliteRecorder("cases.sql", record_viewer_data=False))
problem.setup()
problem.run_driver()
problem.cleanup()

first, *_, final = om.CaseReader(problem.get_outputs_dir() / "cases.sql").get_cases("driver")
print("plant.status:", problem.get_val("plant.status"))
print("USD per kg at the start:", first["electrolyser.cost_per_kg"])
print("USD per kg at the optimum:", final["electrolyser.cost_per_kg"])
