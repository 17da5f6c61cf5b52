"""A key that a user gives either moves a result, or is named in a warning."""

from dataclasses import replace

import numpy as np
import pytest
from sample_inputs import RISK, TABLES
from solving import solve_design

import otec_mdao as otec
from otec_mdao.case.entries import Entry
from otec_mdao.results.result import Result
from otec_mdao.studies.unused import Uses, warn_of_unused

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
STUDIES = {
    "run": lambda keys: otec.run(overrides=keys),
    "optimize": lambda keys: otec.optimize(overrides=keys),
    "operate": lambda keys: otec.operate(None, "series.csv", overrides=keys),
    "sweep": lambda keys: otec.sweep(None, {"turbine.efficiency": [0.8]}, overrides=keys),
    "uncertainty": lambda keys: otec.uncertainty(overrides=keys | RISK),
    "map": lambda keys: otec.map_sites(None, "sites.csv", overrides=keys),
}
# Each key, its value, and the studies whose results it moves.
KEYS = {
    "operation.warm_fouling_rate": ("2e-7 m2 K/W/d", {"operate"}),
    "operation.minimum_flow": (0.7, set()),
    "site.station": ("4", set()),
    "site.latitude": (10, set()),
    "site.longitude": (120, set()),
    "uncertainty.seed": (3, {"uncertainty"}),
    "optimize.method": ("batched", {"optimize", "map"}),
    "evaporator.pitting_factor": (2, set()),
    "cold_pump.part_load_loss": (2, {"operate", "uncertainty", "map"}),
    "generator.efficiency": (0.9, set(STUDIES)),
}


@pytest.mark.slow_except("run")
@pytest.mark.parametrize("study", STUDIES)
def test_a_study_names_the_keys_that_it_passes_over_and_no_others(study, tmp_path):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    warnings = " ".join(STUDIES[study]({key: each[0] for key, each in KEYS.items()}).warnings)
    assert {key for key in KEYS if key in warnings} == {
        key for key in KEYS if study not in KEYS[key][1]
    }


@pytest.mark.slow
def test_every_input_that_is_changed_moves_an_output_or_is_named():
    case = otec.load_case({"cost.model": "plant"})
    inputs = {name: each for name, each in case.layout.inputs.items() if not each.search}
    case.values["cost.electricity_price"] = 0.3
    changed = {
        name: float(np.clip(case.values[name] * (1 - 1e-3) or 1e-3, *each.limits))
        for name, each in inputs.items()
    }
    changed = {name: x for name, x in changed.items() if x != case.values[name]}
    entries = {name: Entry(name, str(x), "test", None) for name, x in changed.items()}
    case = replace(case, entries=entries, values=case.values | changed)
    named = {
        each.key for each in warn_of_unused(case, Uses.NOTHING, Result("run", "test")).warnings
    }
    before = solve_design(case)
    for name in changed:
        after = solve_design(case, {name: inputs[name].default})
        shown = (each for each in case.layout.outputs if each not in case.layout.unknowns)
        moves = any(not np.isclose(before[each], after[each], 1e-12, 1e-13) for each in shown)
        assert moves != (name in named), name


@pytest.mark.slow
def test_a_case_that_we_wrote_is_quiet():
    best = otec.optimize({"cost.model": "plant", "optimize.objective": "lcoe"})
    assert not [each for each in otec.run(best).warnings if "no effect" in each]
