"""`cases.sql` holds a study's points, a search's iterations and an optimum's derivatives."""

import numpy as np
import openmdao.api as om
import pytest

import otec_mdao as otec

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
WARM = "site.warm_temperature"
TWO = {"optimize.vary": [f"{role}.saturation_temperature" for role in ("evaporator", "condenser")]}


@pytest.mark.parametrize("method", ["slsqp", "sumt", "scheme-1", "model-coordination"])
def test_a_search_records_its_iterations_and_the_optimum_its_derivatives(method):
    keys = {"format": 1, "optimize.method": method} | ({} if "scheme" in method else TWO)
    result = otec.optimize(keys, out="best")
    reader = om.CaseReader("best/cases.sql")
    names = reader.list_cases("driver", recurse=False, out_stream=None)
    first, last, final = (reader.get_case(each) for each in (names[0], names[-1], "final"))
    assert len(set(names)) == len(names) > 2
    assert first["cost.wpd"] < last["cost.wpd"] == pytest.approx(result.get_val("cost.wpd"))
    if method == "slsqp":
        name = "condenser.saturation_temperature"
        problem = otec.build_problem(otec.load_case("best/case.yaml"), 2)
        problem.set_val(name, final[name] + np.array([-1e-4, 1e-4]))
        problem.run_model()
        slope = np.diff(problem.get_val("plant.net_margin")) / 2e-4
        assert final.derivatives["plant.net_margin", name].item() == pytest.approx(slope, rel=1e-5)
        assert abs(final.derivatives["cost.wpd", name].item()) < 1e-4


def test_a_trial_that_is_no_plant_is_marked():
    vary = {f"optimize.vary.{name}": None for name in TWO["optimize.vary"]}
    otec.optimize(
        {"format": 1, WARM: "22.5 degC", "condenser.tube_length": "3 m"}
        | vary
        | {"evaporator.saturation_temperature": "12 degC"},
        out="best",
    )
    first, *_, last = om.CaseReader("best/cases.sql").get_cases("driver", recurse=False)
    assert (first.success, last.success) == (0, 1) and "pumps" in first.msg
