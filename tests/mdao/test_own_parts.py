"""A user's part is taken wherever one of ours is."""

import ast
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest
from scipy.interpolate import PchipInterpolator

import otec_mdao as otec
from otec_mdao import extend
from otec_mdao.core import registry
from otec_mdao.core.dual import Dual
from otec_mdao.mdao.compat.problem import plain_problem
from otec_mdao.plants import ClosedCycle, connect_hardware

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
EXAMPLE = ast.parse((Path(__file__).parents[2] / "examples/hydrogen_plant.py").read_text())
exec(
    ast.unparse(next(x for x in EXAMPLE.body if isinstance(x, ast.ClassDef))),
    found := {"om": om, "np": np},
)
FlutedEvaporator = found["FlutedEvaporator"]
POWERS, SHARES = [5e6, 12e6, 20e6], [0.9, 0.97, 1.0]


class Finned(FlutedEvaporator):
    def setup(self):
        super().setup()
        self.add_input("fin_ratio", 1.2, units="unitless")

    def compute(self, inputs, outputs):
        super().compute(inputs, outputs)
        outputs["heat_rate"] *= inputs["fin_ratio"] ** 0.3


class FreeExponent(extend.TubeBundle):
    role = "evaporator"

    def define(self):
        super().define()
        self.add_nodal_input("exponent", 1.4, units="unitless", desc="Of the boiling law")

    def film_law(self, given, state):
        return extend.FilmLaw(9000.0, given.exponent)


class Tabled(extend.Generator):
    def share(self, power):
        return extend.interpolate(power, POWERS, SHARES)

    def evaluate(self, given):
        given.efficiency = given.efficiency * self.share(given.shaft_power)
        return super().evaluate(given)


class WronglyTabled(Tabled):
    def share(self, power):
        return np.interp(extend.real(power), POWERS, SHARES)


@pytest.fixture(autouse=True)
def _registry_restored(monkeypatch):
    monkeypatch.setattr(registry, "registered", dict(registry.registered))


def design_and_rating(parts, rated_parts=None):
    problem = plain_problem()
    problem.model.add_subsystem("design", ClosedCycle(parts=parts()))
    problem.model.add_subsystem(
        "rating", ClosedCycle(mode="rating", parts=(rated_parts or parts)())
    )
    connect_hardware(problem.model, "design", "rating")
    problem.setup()
    return problem


@pytest.mark.parametrize(
    ("slot", "kind", "own"),
    [
        ("evaporator", FlutedEvaporator, {}),
        ("evaporator", Finned, {"evaporator.fin_ratio": 1.5}),
        ("evaporator", FreeExponent, {"evaporator.exponent": 1.7}),
        ("generator", Tabled, {}),
    ],
)
def test_a_design_with_an_own_part_rates_back_to_its_power(slot, kind, own):
    problem = design_and_rating(lambda: {slot: kind()})
    for name, value in own.items():
        problem.set_val(f"design.{name}", value)
    problem.run_model()
    assert problem.get_val("rating.plant.status") == 0
    assert problem.get_val("rating.plant.net_power") == pytest.approx(10e6, rel=1e-8)


def test_an_own_part_in_the_design_alone_is_refused():
    with pytest.raises(otec.InputError, match="Give rating a new FlutedEvaporator"):
        design_and_rating(lambda: {"evaporator": FlutedEvaporator()}, dict)


@pytest.mark.slow
def test_a_part_can_be_replaced_after_build_problem():
    problem = otec.build_problem(otec.load_case())
    problem.model.cycle.options["parts"] = {"evaporator": FlutedEvaporator()}
    problem.setup()
    assert problem.run_driver().success
    assert problem.get_val("plant.net_power") == pytest.approx(10e6)


def test_a_film_laws_exponent_may_be_an_input_on_either_side_of_one():
    problem = plain_problem()
    problem.model.add_subsystem("part", FreeExponent(num_nodes=3), promotes=["*"])
    problem.setup(force_alloc_complex=True)
    problem.set_val("exponent", [0.8, 1.0001, 1.6])
    problem.run_model()
    assert (np.diff(problem.get_val("heat_rate")) != 0).all()
    slopes = problem.check_partials(method="cs", out_stream=None)["part"]["heat_rate", "exponent"]
    assert np.diag(slopes["J_fwd"]) == pytest.approx(np.diag(slopes["J_fd"]), rel=1e-6)


def test_interpolate_is_the_monotone_cubic_with_its_exact_slope():
    at, reference = np.linspace(5e6, 20e6, 9), PchipInterpolator(POWERS, SHARES)
    curve = extend.interpolate(Dual(at, {"x": 1.0}), POWERS, SHARES)
    assert curve.value == pytest.approx(reference(at), rel=1e-12)
    assert curve.slopes["x"] == pytest.approx(reference(at, 1), abs=1e-18)
    with pytest.raises(otec.InputError, match="rising order"):
        extend.interpolate(1.0, [2, 1], [0, 1])


def test_a_wrong_derivative_is_named_in_a_study_and_in_a_problem_and_a_right_one_is_not():
    otec.register("right", Tabled)
    otec.register("wrong", WronglyTabled)
    words = "in WronglyTabled, the derivative of power by shaft_power disagrees"
    assert words in " ".join(otec.optimize({"generator.type": "wrong"}).warnings)
    assert "disagrees" not in " ".join(otec.optimize({"generator.type": "right"}).warnings)
    with pytest.warns(otec.OtecWarning) as caught:
        design_and_rating(lambda: {"generator": WronglyTabled()}).run_model()
    assert any(words in str(each.message) for each in caught)


@pytest.mark.slow
def test_assess_and_calibrate_take_a_parts_own_input(tmp_path):
    otec.register("free", FreeExponent)
    keys = {"evaporator.type": "free", "evaporator.exponent": 1.5, "site.profile": "kona"}
    appraisal = otec.assess(keys, out="appraisal")
    assert appraisal.details["assessment"]["inputs"]["evaporator.exponent"] == "given"
    assert "disagrees" not in " ".join(appraisal.warnings)
    built = {"evaporator.type": "free", "evaporator.exponent": 1.5}
    sea = "time,warm_temperature [degC],cold_temperature [degC]\n" + "".join(
        f"2024-{month:02}-01,{22 + month / 4},4.5\n" for month in range(1, 13)
    )
    (tmp_path / "sea.csv").write_text(sea)
    log = otec.operate(built, "sea.csv").to_pandas().filter(regex="^site|plant.net_power")
    design = otec.run(built)
    hardware = otec.calibrate(design, log, "turbine.efficiency", holdout=0)
    worn = {"evaporator.exponent": 1.2}
    fitted = otec.calibrate(hardware, log, "evaporator.exponent", holdout=0, overrides=worn)
    assert fitted.get_val("evaporator.exponent") == pytest.approx(1.5, rel=1e-4)
