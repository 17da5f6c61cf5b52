"""A plant's balance, cost, exergy and diagram follow from what its parts declare."""

import numpy as np
import openmdao.api as om
import pytest

import otec_mdao as otec
from otec_mdao import InputError, OtecWarning
from otec_mdao.components import PlateEvaporator, SeawaterPump, SprayEvaporator
from otec_mdao.core import registry
from otec_mdao.extend import Part, Turbine
from otec_mdao.plants import ClosedCycle
from otec_mdao.report.sections import flowsheet
from otec_mdao.report.view import View

WHOLE = {"cost.model": "plant"}


@pytest.fixture(autouse=True)
def _forget_registered_classes(monkeypatch):
    monkeypatch.setattr(registry, "registered", {})


def solved(plant, **values):
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("cycle", plant, promotes=["*"])
    problem.setup()
    for name, value in values.items():
        problem.set_val(name.replace("__", "."), value)
    problem.run_model()
    return problem


def plant_with(name, part, **wires):
    class Extended(ClosedCycle):
        def define(self, sheet):
            super().define(sheet)
            sheet.add(name, part(), **wires)

    return Extended


class Lights(Part):
    def define(self):
        self.add_nodal_input("demand", 4e5, units="W", desc="Power of the lamps")
        self.add_nodal_output("power", units="W", desc="Electric power drawn")
        self.add_load("power")
        self.add_charge("equipment", on="power", factor=2.0)

    def evaluate(self, given):
        return {"power": given.demand}


class Electrolyser(Part):
    def define(self):
        self.add_nodal_input("gross_power", 1e7, units="W", desc="Power of the generator")
        self.add_nodal_output("power", units="W", desc="Electric power drawn")
        self.add_nodal_output("flow", units="kg/s", desc="Hydrogen made")
        self.add_nodal_output("exergy", units="W", desc="Exergy of the hydrogen")
        self.add_load("power")
        self.add_product("hydrogen", on="flow", price=9, price_units="USD/kg", exergy="exergy")

    def evaluate(self, given):
        power = 0.05 * given.gross_power
        return {"power": power, "flow": power / 2e8, "exergy": 0.6 * power}


def exergy_terms(result):
    return {name: result.values[name] for name in result.details["exergy"]}


def test_a_new_load_is_one_class_and_one_line():
    otec.register("lit", plant_with("lights", Lights))
    plain, lit = otec.run(WHOLE), otec.run(WHOLE | {"plant.cycle": "lit"})
    values = lit.values
    pumps = sum(values[f"{name}.power"] for name, _ in pump_names(plain))
    assert values["plant.net_power"] == pytest.approx(10e6)
    drawn = plain.values["plant.parasitic_power"] / plain.values["plant.gross_power"]
    assert values["plant.parasitic_power"] == pytest.approx(
        4e5 + drawn * values["plant.gross_power"], rel=2e-3
    )
    free = otec.run(WHOLE | {"plant.cycle": "lit", "lights.unit_price": "0 USD/W"}).values
    assert values["cost.equipment"] - free["cost.equipment"] == pytest.approx(2.0 * 4e5)
    assert values["cost.pump_power"] == pytest.approx(pumps)
    assert exergy_terms(lit)["exergy.lights"] == pytest.approx(4e5)
    assert sum(exergy_terms(lit).values()) == pytest.approx(values["exergy.resource"], rel=1e-9)
    assert diagram(lit).count(">Lights<") == diagram(lit).count(">power 400.0 kW<") == 1


def diagram(result):
    return next(flowsheet.figures(View(result))).svg


def pump_names(result):
    loads = result.details["flowsheet"]["loads"]
    return [(each["power"].rpartition(".")[0], each) for each in loads if each["kind"] == "pump"]


@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
def test_a_new_product_earns_its_revenue_in_a_design_and_over_a_year():
    otec.register("h2", plant_with("electrolyser", Electrolyser, gross_power="generator.power"))
    case = WHOLE | {"plant.cycle": "h2"}
    sold, free = otec.run(case), otec.run(case | {"cost.hydrogen_price": (0, "USD/kg")})
    values = sold.values
    revenue = 9 * values["electrolyser.flow"] * 3600 * 8760 * values["cost.availability"]
    assert values["cost.hydrogen_revenue"] == pytest.approx(revenue)
    saving = free.values["cost.lcoe"] - values["cost.lcoe"]
    assert saving == pytest.approx(revenue / values["cost.delivered_energy"])
    assert ">Electrolyser<" in diagram(sold) and ">Hydrogen<" in diagram(sold)
    terms = exergy_terms(sold)
    assert terms["exergy.hydrogen"] == pytest.approx(0.6 * values["electrolyser.power"])
    assert terms["exergy.electrolyser"] == pytest.approx(0.4 * values["electrolyser.power"])
    assert sum(terms.values()) == pytest.approx(values["exergy.resource"], rel=1e-9)

    year = otec.operate(case, "kona")
    steps = year.to_xarray()
    mean = np.average(steps["electrolyser.flow"], weights=steps["operation.duration"])
    assert year.get_val("operation.annual_hydrogen", "kg") == pytest.approx(mean * 3600 * 8760)
    assert year.get_val("cost.hydrogen_revenue") == pytest.approx(
        revenue * mean / values["electrolyser.flow"]
    )


@pytest.mark.parametrize(
    ("wires", "words"),
    [
        ({"gros_power": "generator.power"}, "gros_power matches nothing.*Did you mean gross_power"),
        ({"gross_power": "generator.powr"}, "generator.powr .* matches nothing.*generator.power"),
        ({"gross_power": "turbine.flow"}, "is in W, and turbine.flow in kg/s"),
    ],
)
def test_a_wire_that_matches_nothing_is_an_error(wires, words):
    with pytest.raises(InputError, match=words):
        plant_with("electrolyser", Electrolyser, **wires)().plan()


def test_an_own_part_keeps_its_material_and_so_do_its_wall_and_its_price():
    own = solved(ClosedCycle(parts={"evaporator": SprayEvaporator(material="aluminium")}))
    chosen = solved(ClosedCycle(choices={"evaporator.material": "aluminium"}))
    assert own.get_val("evaporator.wall_conductivity") == 160
    assert own.get_val("cost.wpd") == pytest.approx(chosen.get_val("cost.wpd"), rel=1e-12)


def test_an_own_part_of_another_type_gives_that_plant():
    own = solved(ClosedCycle(parts={"evaporator": PlateEvaporator()}))
    chosen = solved(ClosedCycle(choices={"evaporator.type": "plate"}))
    assert own.get_val("plant.status") == 0
    assert own.get_val("cost.wpd") == pytest.approx(chosen.get_val("cost.wpd"), rel=1e-12)


class BarePump(Part):
    """It declares no load, as a part written before there were any."""

    pressure = "pressure_rise"

    def define(self):
        self.add_nodal_input("flow", 1, units="kg/s", desc="Mass flow")
        self.add_nodal_input(self.pressure, 1, units="Pa", desc="Head")
        self.add_nodal_output("power", units="W", desc="Electric power drawn")

    def evaluate(self, given):
        return {"power": given.flow * getattr(given, self.pressure) / 800}


def test_a_stand_in_that_declares_nothing_is_taken_for_the_part_that_it_replaces():
    problem = solved(ClosedCycle(choices=WHOLE, parts={"cold_pump": BarePump()}))
    power = problem.get_val("condenser.seawater_flow") * problem.get_val("cold_pipe.pump_pressure")
    assert problem.get_val("cold_pump.costed_power") == pytest.approx(power / 800)


def test_a_stand_in_with_a_misnamed_input_warns_by_name():
    misnamed = type("Misnamed", (BarePump,), {"pressure": "pump_pressure"})
    with pytest.warns(OtecWarning, match="cold_pump.pump_pressure matches nothing.*pressure_rise"):
        solved(ClosedCycle(parts={"cold_pump": misnamed()}))


def test_a_stand_in_that_gives_no_flow_is_refused():
    class Flowless(Turbine):
        def define(self):
            super().define()
            del self._sheet.outputs["flow"]

    with pytest.raises(InputError, match=r"Flowless, as the turbine, must compute turbine.flow"):
        ClosedCycle(parts={"turbine": Flowless()}).plan()


class Silent(SeawaterPump):
    def evaluate(self, given):
        return {"power": given.flow}


def test_a_plug_in_that_lacks_an_output_is_named():
    otec.register("silent", Silent)
    with pytest.raises(InputError, match="Silent, as the cold_pump, gives no design_flow"):
        otec.load_case({"cold_pump.type": "silent"})
    with pytest.raises(InputError, match="for the seawater pump, not the turbine"):
        otec.load_case({"turbine.type": "silent"})
    assert otec.run().get_val("plant.status") == 0


@pytest.mark.parametrize("kind", ["fixed", "plate"])
@pytest.mark.slow_except("fixed")
def test_area_per_power_counts_the_exchangers_of_every_stage(kind):
    values = otec.run({"plant.stages": 2, "evaporator.type": kind}).values
    area = values["evaporator.area"] + values["condenser.area"]
    assert values["plant.area_per_power"] == pytest.approx(area / values["plant.net_power"])


@pytest.mark.slow
def test_each_stage_hands_over_the_hardware_that_a_plug_in_adds():
    class Bladed(Turbine):
        def define(self):
            super().define()
            if self.designing:
                self.add_nodal_output("height", units="m", desc="Height of the blades")
            else:
                self.add_nodal_input("height", 1, units="m", desc="The same", hardware=True)

        def evaluate(self, given):
            outputs = super().evaluate(given)
            return outputs | {"height": outputs["flow"] / 1e3}

    otec.register("bladed", Bladed)
    case = otec.load_case({"plant.stages": 2, "turbine.type": "bladed"})
    rating = otec.build_problem(case, 1, "rating")
    rating.run_model()
    for turbine in ("stage_1.turbine", "stage_2.turbine"):
        flow = rating.get_val(f"{turbine}.flow")
        assert rating.get_val(f"{turbine}.height") == pytest.approx(flow / 1e3)
