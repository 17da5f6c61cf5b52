"""An optimum is the best one, and a reason for no plant names the limit that binds."""

import pytest

import otec_mdao as otec

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")


def test_a_hybrid_too_small_for_its_water_blames_the_demand_and_not_the_sea():
    keys = {"format": 1, "plant.cycle": "hybrid", "plant.rated_power": "10 kW"}
    with pytest.raises(otec.NoPlantError, match=r"lower plant\.water_demand") as error:
        otec.optimize(keys | {"optimize.method": "batched", "optimize.vary": ["flash.velocity"]})
    assert "The sea offers" not in str(error.value)


def test_swapped_depths_are_bad_input(otec):
    outcome = otec("run", set={"site.warm_depth": "1000m", "site.cold_depth": "20m"})
    assert outcome.status == 2 and "swapped" in outcome.err
