import pytest
from ideal import on_ideal_basis

FREE_PIPES = {"cost.model": "exchangers"}


@pytest.fixture
def otec(otec):
    """The seas and limits here were chosen for the ideal plant."""
    return on_ideal_basis(otec)


@pytest.mark.slow
def test_a_bore_too_narrow_for_the_start_still_has_its_optimum(otec):
    swept = otec(
        "sweep", "cold_pipe.diameter=1,1.6 m", "--optimize", "--json", set=FREE_PIPES
    ).json["points"]
    # The same plant by another road: the bore as a limit, which the velocity rises to meet.
    limited = (
        FREE_PIPES
        | {
            "optimize.subject_to.cold_pipe.diameter.max": "1.6 m",
            "optimize.vary.cold_pipe.velocity": "[1 m/s, 10 m/s]",
        }
        | {
            f"optimize.vary.{part}.{name}": ""
            for part in ("evaporator", "condenser")
            for name in ("saturation_temperature", "tube_diameter", "tube_length", "velocity")
        }
    )
    best = otec("optimize", "--json", set=limited)["cost.wpd"]
    assert swept["cost.wpd"]["value"] == [None, pytest.approx(best, rel=1e-5)]
