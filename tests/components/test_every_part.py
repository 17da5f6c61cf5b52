"""What holds for every public part."""

import runpy
import warnings
from pathlib import Path

import numpy as np
import openmdao.api as om
import pytest

from otec_mdao import OtecWarning, components

SHEETS = sorted((Path(__file__).parents[2] / "components").glob("*.py"))


def variants():
    """Each part with its default options, and with each other value of each choice."""
    for name in components.__all__:
        yield pytest.param(name, {}, id=name)
        options = getattr(components, name)().options
        for option, meta in options._dict.items():
            for value in meta["values"] or ():
                if isinstance(value, str) and value != meta["val"] and option != "properties":
                    if option in om.ExplicitComponent().options:
                        continue
                    yield pytest.param(name, {option: value}, id=f"{name}-{value}")


def alone(name, **options):
    problem = om.Problem()
    part = problem.model.add_subsystem("part", getattr(components, name)(**options), promotes=["*"])
    problem.setup(force_alloc_complex=True)
    return problem, part


def usual_value(declared):
    """An input's default; for a price, which has none, one at which the project pays."""
    return 0.4 if np.isnan(declared.default) else declared.default


@pytest.mark.parametrize("name", components.__all__)
def test_runs_alone_on_its_defaults_and_describes_itself(name):
    problem, part = alone(name, num_nodes=2)
    for variable, declared in part.data_sheet().inputs.items():
        problem.set_val(variable, usual_value(declared))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", OtecWarning)
        problem.run_model()
    assert not [each for each in caught if "not valid" in str(each.message)]
    for variable, meta in part.get_io_metadata(metadata_keys=["units", "desc"]).items():
        assert meta["units"] and meta["desc"], variable
        assert problem.get_val(variable).shape == (2,)
        assert np.isfinite(problem.get_val(variable)).all(), variable


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "options"), list(variants()))
def test_partials_match_complex_step(name, options):
    problem, part = alone(name, num_nodes=2, **options)
    random, inputs = np.random.default_rng(1), part.data_sheet().inputs
    for variable, declared in inputs.items():
        usual = usual_value(declared)
        spread = 0.3 if declared.units == "K" and not declared.difference else 0.02 * usual
        values = usual + spread * random.uniform(-1, 1, 2)
        problem.set_val(variable, np.clip(values, *declared.limits))
    problem.run_model()
    checks = problem.check_partials(method="cs", out_stream=None).get("part", {})
    assert checks
    for (output, source), check in checks.items():
        ours, stepped = check.get("J_fwd", 0.0), check["J_fd"]
        # A slope that cancels to zero is judged against the output's own size.
        floor = (
            1e-13 * np.abs(problem.get_val(output)).max() / (abs(usual_value(inputs[source])) or 1)
        )
        assert np.abs(ours - stepped).max() <= 1e-8 * np.abs(stepped).max() + floor, (
            output,
            source,
        )


@pytest.mark.parametrize("name", components.__all__)
def test_has_a_data_sheet(name):
    assert any(f"{name}(" in sheet.read_text(encoding="utf-8") for sheet in SHEETS)


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.stem)
def test_data_sheet_runs_and_prints_figures(sheet, capsys):
    runpy.run_path(str(sheet), run_name="__main__")
    printed = capsys.readouterr().out
    assert any(letter.isdigit() for letter in printed) and "nan" not in printed.split()
