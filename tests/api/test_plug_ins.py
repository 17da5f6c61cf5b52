"""Another package's parts work wherever ours do, and its faults stay its own."""

import importlib
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import ht
import pytest

from otec_mdao import build_problem, load_case, register
from otec_mdao.components import TubeCondenser
from otec_mdao.core import registry

PLUG_IN = Path(__file__).parents[2] / "examples" / "plugin"
CASE = PLUG_IN / "plant.yaml"
FAULTY = """
from otec_mdao.extend import Part, SeawaterPump, Turbine

class Forgetful(Turbine):
    def evaluate(self, given):
        return {k: v for k, v in super().evaluate(given).items() if k != "power"}

class Flowless(Turbine):
    output = "flow"

    def define(self):
        super().define()
        self._sheet.outputs.pop(self.output, None)

class Unsized(Flowless):
    output = "design_flow"

class Bare(Part):
    slot = "seawater pump"

    def define(self):
        self.add_nodal_output("speed", units="unitless", desc="Speed")

    def evaluate(self, given):
        return {"speed": 1.0}

class Undefined(SeawaterPump):
    def define(self):
        raise KeyError("no data sheet")

class Scalar(SeawaterPump):
    def evaluate(self, given):
        import math
        return super().evaluate(given) | {"power": math.sqrt(given.flow)}

class Abstract(Turbine):
    def __init__(self, maker):
        pass

def function():
    pass
"""
FAULTS = {
    "absent": ("turbine", "not_installed:Turbine", "not_installed:Turbine fails to import"),
    "exits": ("turbine", "exits:Turbine", "exits:Turbine fails to import"),
    "function": ("turbine", "faulty:function", "faulty:function fills no slot"),
    "abstract": ("turbine", "faulty:Abstract", "faulty.Abstract cannot be made"),
    "forgetful": ("turbine", "faulty:Forgetful", "Forgetful, as the turbine, gives no power"),
    "bare": ("cold_pump", "faulty:Bare", "faulty.Bare lacks the output power"),
    "flowless": ("turbine", "faulty:Flowless", "faulty.Flowless lacks the output flow"),
    "unsized": ("turbine", "faulty:Unsized", "faulty.Unsized lacks the output design_flow"),
    "undefined": ("cold_pump", "faulty:Undefined", "faulty.Undefined"),
    "scalar": ("cold_pump", "faulty:Scalar", "faulty.Scalar"),
}


@pytest.fixture(autouse=True)
def _installed(monkeypatch):
    """The example as pip would leave it, and beside it a package of faulty parts, in every test."""
    site = Path("site").resolve()
    project = tomllib.loads((PLUG_IN / "pyproject.toml").read_text("utf-8"))["project"]
    for name, entries in (
        (project["name"], project["entry-points"][registry.GROUP]),
        ("faulty", {name: fault[1] for name, fault in FAULTS.items()}),
    ):
        (record := site / f"{name}-1.0.dist-info").mkdir(parents=True)
        (record / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        lines = [f"[{registry.GROUP}]", *map(" = ".join, entries.items())]
        (record / "entry_points.txt").write_text("\n".join(lines))
    (site / "otec_example_parts.py").write_bytes((PLUG_IN / "otec_example_parts.py").read_bytes())
    (site / "faulty.py").write_text(FAULTY)
    (site / "exits.py").write_text("raise SystemExit('no licence')")
    monkeypatch.syspath_prepend(site)
    registry._entry_points.cache_clear()
    yield
    registry._entry_points.cache_clear()


def has_the_plug_ins_pump(values):
    """Its power is that of the flow and the head, over both efficiencies."""
    hydraulic = values("condenser.seawater_flow") / values("cold_pipe.density")
    hydraulic *= values("cold_pipe.pump_pressure")
    return values("cold_pump.power") == pytest.approx(hydraulic / 0.76 / 0.97)


def test_the_examples_boiling_is_coopers_in_ht():
    law = importlib.import_module("otec_example_parts").cooper_boiling(857 / 11363, 0.01703, 4e-6)
    expected = ht.Cooper(P=857e3, Pc=11363e3, MW=17.03, Te=2.0, Rp=4e-6)
    assert law.flux(2.0) / 2.0 == pytest.approx(expected, rel=1e-12)


@pytest.mark.slow
def test_each_part_has_its_effect_and_the_record_runs_again(otec):
    outcome = otec("run", CASE, "--json", "--out", "first")
    assert has_the_plug_ins_pump(outcome.__getitem__) and outcome["exergy.turbine"] > 0
    for key, value in {"evaporator.roughness": "1 um", "turbine.leakage": "20 kg/s"}.items():
        assert otec("run", CASE, "--json", set={key: value})["cost.wpd"] < outcome["cost.wpd"]
    assert otec("run", "first", "--json")["cost.wpd"] == pytest.approx(outcome["cost.wpd"])


@pytest.mark.slow_except("ideal")
@pytest.mark.parametrize("basis", ["engineered", "ideal"])
def test_a_plant_of_the_examples_parts_rates_back_to_its_design(basis):
    case = load_case(CASE, {"plant.basis": basis, "turbine.leakage": "30 kg/s"})
    rating = build_problem(case, 1, "rating")
    rating.run_model()
    assert rating.get_val("plant.net_power") == pytest.approx(case.values["plant.rated_power"])


def test_a_condenser_may_have_direct_in_its_name(monkeypatch):
    monkeypatch.setattr(registry, "registered", {})
    register("indirect", TubeCondenser)
    assert load_case({"condenser.type": "indirect"}).choices["condenser.type"] == "indirect"


FEW = {"optimize.vary.evaporator.velocity": "[1 m/s, 2.5 m/s]"}
COMMANDS = {
    "optimize": (["optimize", CASE], FEW),
    "operate": (["operate", CASE, "--series", "kona"], {"cost.model": "plant"}),
    "sweep": (["sweep", CASE, "turbine.leakage=1,5 kg/s", "cold_pump.type=inverter,standard"], {}),
    "uncertainty": (
        ["uncertainty", CASE],
        {
            "uncertainty.samples": 64,
            "uncertainty.inputs.turbine.leakage": "{uniform: [1 kg/s, 9 kg/s]}",
        },
    ),
    "map": (["map", CASE, "--sites", "sites.csv"], FEW),
    "compare": (["compare", CASE, "--cycles", "closed,closed-2"], FEW),
}


@pytest.mark.slow_except("optimize")
@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_and_its_report_take_the_parts(otec, command):
    from otec_mdao import read_result
    from otec_mdao.report.render.html import report_items
    from otec_mdao.report.view import View

    Path("sites.csv").write_text("warm_temperature [degC],cold_temperature [degC]\n26,4\n28,5\n")
    arguments, keys = COMMANDS[command]
    outcome = otec(*arguments, "--out", "out", set=keys)
    assert outcome.status == 0, outcome.err
    result = read_result("out")
    if result.has_rows:
        assert set(result.points.status) == {"ok"}
    if command == "sweep":
        wpd = result.to_xarray()["cost.wpd"]
        assert (wpd.diff("turbine.leakage") < 0).all() and (wpd.diff("cold_pump.type") > 0).all()
    else:
        assert has_the_plug_ins_pump(result.get_val)
        assert result.get_val("evaporator.roughness", "um") == pytest.approx(4)
    items, faults = report_items(View(read_result(Path("out"))))
    assert items and not faults


SCRIPT = """
import json, sys
sys.path.insert(0, "site")
import otec_mdao as otec
from otec_mdao.extend import SeawaterPump

class Doubled(SeawaterPump):
    def evaluate(self, given):
        outputs = super().evaluate(given)
        return outputs | {"power": 2 * outputs["power"]}

otec.register("doubled", Doubled)
axes = {"warm_pump.type": ["standard", "doubled"]}
found = [otec.sweep(sys.argv[1], axes, workers=count).to_xarray() for count in (None, 1)]
print(json.dumps([(x["warm_pump.power"] / x["evaporator.seawater_flow"]).values.tolist() for x in found]))
"""


def test_a_worker_gets_both_an_installed_part_and_a_scripts_own():
    Path("script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py", CASE], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    here, there = json.loads(done.stdout)
    assert there == here and here[1] == pytest.approx(2 * here[0], rel=0.05)


@pytest.mark.parametrize("name", FAULTS)
def test_a_faulty_part_gives_one_message_that_names_it(otec, name):
    slot, _, words = FAULTS[name]
    outcome = otec("run", set={f"{slot}.type": name})
    assert (outcome.status, outcome.out, outcome.err.count(words)) == (2, "", 1), outcome.err
    assert len(outcome.err.splitlines()) == 1


def test_a_faulty_part_spoils_neither_a_run_without_it_nor_the_list_of_types(otec):
    assert otec("run", "--json")["plant.status"] == 0
    outcome = otec("run", set={"turbine.type": "leeky"})
    assert outcome.status == 2 and "Did you mean leaky?" in outcome.err
