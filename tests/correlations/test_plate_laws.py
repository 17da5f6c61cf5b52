import fluids
import ht
import numpy as np
import pytest
from scipy.integrate import quad

from otec_mdao.correlations import plates
from otec_mdao.properties.sources import working_fluid


@pytest.mark.parametrize("degrees", [15, 30, 45, 60, 75])
@pytest.mark.parametrize("reynolds", [200, 900, 1600, 2500, 10000])
def test_martin_is_that_of_ht_and_fluids_away_from_the_switch(reynolds, degrees):
    angle = np.radians(degrees)
    friction = plates.martin_friction(np.float64(reynolds), angle)
    assert friction == pytest.approx(fluids.friction_plate_Martin_1999(reynolds, degrees))
    nusselt = plates.martin_nusselt(reynolds, 7.0, angle, friction)
    assert nusselt == pytest.approx(ht.Nu_plate_Martin(reynolds, 7.0, degrees))


def test_martins_jump_is_spread_out_and_stays_within_its_height():
    reynolds = np.linspace(1500, 2600, 1101)
    ours = plates.martin_friction(reynolds, np.radians(45))
    published = [fluids.friction_plate_Martin_1999(each, 45) for each in reynolds]
    assert ours == pytest.approx(published, rel=0.03)
    assert np.abs(np.diff(np.log(ours))).max() < 1e-3


@pytest.mark.parametrize("bore", [2e-3, 3e-3, 5e-3, 8e-3])
@pytest.mark.parametrize("flux", [4e3, 2e4])
def test_amalfi_is_that_of_ht_at_each_ones_steepest_chevron(bore, flux):
    """ht scales the angle by 45 degrees, where we have 70."""
    state, loading = working_fluid("ammonia", "coolprop").at(np.float64(293.15)), 1.5e-3
    law = plates.amalfi_boiling(state, bore, np.radians(70), loading)
    expected = ht.h_boiling_Amalfi(
        m=loading * flux,
        A_channel_flow=1,
        x=0.5,
        Dh=bore,
        q=flux,
        rhol=state.liquid_density,
        rhog=state.vapour_density,
        mul=state.liquid_viscosity,
        mug=state.vapour_viscosity,
        kl=state.liquid_conductivity,
        Hvap=state.latent_heat,
        sigma=state.surface_tension,
    )
    assert law.factor * flux**law.exponent == pytest.approx(expected)


def test_mean_two_phase_gradient_is_the_integral_of_that_in_fluids():
    flow, bore, liquid, vapour = 0.01, 0.01, (610, 1.4e-4), (6.7, 1e-5)

    def gradient(quality):
        return fluids.Muller_Steinhagen_Heck(
            flow, quality, liquid[0], vapour[0], liquid[1], vapour[1], bore
        )

    ends = (fluids.one_phase_dP(flow, *each, bore) for each in (liquid, vapour))
    assert plates.mean_two_phase_gradient(*ends) == pytest.approx(quad(gradient, 0, 1)[0])
