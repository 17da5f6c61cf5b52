"""An edit to a written case takes effect, in this format and in the earlier ones."""

import re
import shutil
from pathlib import Path

import pytest
from solving import solve_design

import otec_mdao
from otec_mdao import load_case
from otec_mdao.case.write import case_text

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
SAMPLES = Path(__file__).parent
FIGURES = ("cost.total", "cost.lcoe", "plant.gross_power")


def edit(path, key, value):
    """Change a key as an editor would: on its own line, if the file has one, commented or not."""
    heading, _, name = key.partition(".")
    before, after = Path(path).read_text("utf-8").split(f"\n{heading}:\n")
    section, _, rest = after.partition("\n\n")
    section, count = re.subn(rf"(?m)^  (# )?{name}:.*$", f"  {name}: {value}", section)
    section += "" if count else f"\n  {name}: {value}"
    Path(path).write_text(f"{before}\n{heading}:\n{section}\n\n{rest}", "utf-8")


def figures(*arguments):
    values = solve_design(load_case(*arguments))
    return [values[name] for name in FIGURES]


@pytest.fixture(scope="module")
def optimum():
    return otec_mdao.optimize()


@pytest.mark.slow
def test_a_written_case_has_only_what_was_given_and_what_was_found(optimum):
    given = load_case().entries.keys() | load_case().search.bounds.keys()
    assert {key for key, each in load_case(optimum).entries.items() if each.typed} == given
    assert figures(optimum) == pytest.approx([optimum.values[x] for x in FIGURES], rel=1e-9)
    assert "# availability: 0.914" in optimum.case_text


@pytest.mark.slow_except("cost.year-2025")
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("cost.prices", "high"),
        ("cost.year", "2025"),
        ("cost.table", "prices.csv"),
        ("cost.cable_current", "dc"),
        ("cost.siting", "shore"),
        ("evaporator.material", "aluminium"),
        ("plant.rated_power", "2 MW"),
        ("plant.fluid", "R32"),
    ],
)
def test_an_edit_gives_the_plant_of_a_short_case_with_that_design(optimum, key, value):
    Path("prices.csv").write_text("item,price\nexchangers,700 USD/m2\n")
    Path("case.yaml").write_text(optimum.case_text, "utf-8")
    edit("case.yaml", key, value)
    layout = load_case().layout
    design = {x: (optimum.values[x], layout.inputs[x].units) for x in load_case().search.bounds}
    assert figures("case.yaml") == pytest.approx(figures(design | {key: value}), rel=1e-9)
    assert figures("case.yaml") != pytest.approx(figures(optimum), rel=1e-4)


@pytest.mark.slow_except("evaporator.type-plate")
@pytest.mark.parametrize(("key", "value"), [("evaporator.type", "plate"), ("plant.cycle", "open")])
def test_an_edited_choice_sets_aside_the_design_that_was_for_another(optimum, key, value):
    Path("case.yaml").write_text(optimum.case_text, "utf-8")
    edit("case.yaml", key, value)
    assert figures("case.yaml") == pytest.approx(figures(optimum, {key: value}), rel=1e-12)
    assert "evaporator.tube_diameter" in load_case("case.yaml").notes[-1]


@pytest.mark.slow_except("cost.year-2025")
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("cost.prices", "high"),
        ("cost.prices", "central"),
        ("cost.year", "2025"),
        ("cost.table", "prices.csv"),
        ("cost.cable_current", "dc"),
    ],
)
def test_the_prices_that_format_2_only_repeats_do_not_hold_back_an_edit(key, value):
    Path("prices.csv").write_text("item,price\nexchangers,700 USD/m2\n")
    shutil.copy(SAMPLES / "format-2/optimize/case.yaml", "case.yaml")
    usual = solve_design(load_case("case.yaml"))
    edit("case.yaml", key, value)
    found = solve_design(load_case("case.yaml"))
    if value == "high":
        assert found["cost.lcoe"] == pytest.approx(usual["cost.lcoe_high"])
    elif value == "central":
        assert found["cost.controls"] == pytest.approx(
            3.2e6 * (found["plant.net_power"] / 1e6) ** 0.49
        )
    elif key == "cost.year":
        assert found["cost.total"] / usual["cost.total"] == pytest.approx(
            321.943 / 270.970, rel=1e-3
        )
    elif key == "cost.table":
        assert found["cost.exchangers"] == pytest.approx(700 * found["cost.exchanger_area"])
    else:
        kilometres = found["cost.cable_length"] / 1e3
        per_kilowatt = found["cost.cable"] / found["turbine.power"] * 1e3
        assert per_kilowatt == pytest.approx(1.10411 * (387.8 + 2.2 * kilometres))


def test_a_price_that_was_changed_in_format_2_keeps_its_scaling():
    shutil.copy(SAMPLES / "format-2/optimize/case.yaml", "case.yaml")
    usual = solve_design(load_case("case.yaml"))["cost.turbine"]
    edit("case.yaml", "cost.turbine_price", "656 USD/kW")
    assert solve_design(load_case("case.yaml"))["cost.turbine"] == pytest.approx(2 * usual)


@pytest.mark.parametrize(
    ("line", "basis", "model"),
    [
        ("format: 1", "ideal", "exchangers"),
        ("format: 2", "engineered", "exchangers"),
        ("", "engineered", "plant"),
    ],
)
def test_a_format_gives_the_choices_that_it_leaves_out_and_keeps_them_when_written(
    line, basis, model
):
    Path("short.yaml").write_text(f"{line}\nplant.rated_power: 5 MW\n")
    short = load_case("short.yaml")
    Path("written.yaml").write_text(case_text(short, "A case"), "utf-8")
    for case in (short, load_case("written.yaml")):
        assert (case.choices["plant.basis"], case.choices["cost.model"]) == (basis, model)
    assert bool(line) == any("format" in each for each in short.notes + short.warnings)
    assert load_case("short.yaml", {"cost.model": "plant"}).choices["cost.prices"] == "central"


def test_a_case_of_format_2_keeps_its_number_of_pipes():
    shutil.copy(SAMPLES / "format-2/optimize/case.yaml", "case.yaml")
    edit("case.yaml", "plant.rated_power", "100 MW")
    edit("case.yaml", "warm_pipe.count_adjustment", "3")
    Path("written.yaml").write_text(case_text(load_case("case.yaml"), "A case"), "utf-8")
    for path in ("case.yaml", "written.yaml"):
        # Four pipes of 8 m have 2 m2 for each MW.
        values = solve_design(load_case(path))
        assert (values["warm_pipe.count"], values["cold_pipe.count"]) == (7, 4)


def test_a_stored_case_loses_the_inputs_that_its_plant_no_longer_has():
    shutil.copy(SAMPLES / "format-1/optimize/case.yaml", "case.yaml")
    unused = {"evaporator.tube_rows", "condenser.tube_rows", "turbine.part_load_loss"}
    assert unused <= load_case("case.yaml").values.keys()
    edits = {"plant.basis": "engineered", "evaporator.film": "lin", "condenser.film": "kern"}
    for key, value in edits.items():
        edit("case.yaml", key, value)
    case = load_case("case.yaml")
    assert not unused & case.entries.keys() and not case.warnings
