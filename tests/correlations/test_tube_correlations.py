import fluids
import ht
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from otec_mdao.core.validity import watch_ranges
from otec_mdao.correlations import convection, films, friction
from otec_mdao.correlations.along_flow import solve_passage
from otec_mdao.properties.sources import working_fluid

STATE = working_fluid("ammonia").at(np.float64(293.15))


@pytest.mark.parametrize("roughness", [0.0, 1e-5, 1e-3])
def test_haaland_is_that_of_fluids_and_near_colebrook(roughness):
    for reynolds in np.geomspace(4e3, 1e8, 20):
        ours = friction.haaland_friction(reynolds, roughness)
        assert ours == pytest.approx(fluids.Haaland(reynolds, roughness), rel=1e-13)
        assert ours == pytest.approx(fluids.Colebrook(float(reynolds), roughness), rel=0.02)


def test_tube_friction_is_near_colebrook_and_blasius():
    for reynolds in np.geomspace(1e4, 1e6, 12):
        colebrook = fluids.Colebrook(float(reynolds), 0)
        assert friction.petukhov_friction(reynolds) == pytest.approx(colebrook, rel=0.02)
        assert friction.benton_friction(reynolds) == pytest.approx(colebrook, rel=0.03)
    assert friction.benton_friction(np.float64(2e4)) == pytest.approx(
        fluids.Blasius(2e4) * 0.316 / 0.3164
    )


def test_nusselt_numbers_are_those_of_ht():
    for reynolds in np.geomspace(4e3, 1e6, 12):
        darcy = friction.petukhov_friction(reynolds)
        assert convection.gnielinski(reynolds, 7.0, darcy) == pytest.approx(
            ht.turbulent_Gnielinski(reynolds, 7, darcy), rel=1e-13
        )
        for heating in (True, False):
            expected = ht.turbulent_Dittus_Boelter(reynolds, 7, heating)
            assert convection.dittus_boelter(reynolds, 7.0, heating) == pytest.approx(
                expected, rel=1e-13
            )


def test_laminar_flow_is_named_and_never_gives_a_negative_nusselt_number():
    with watch_ranges() as excursions:
        nusselt = convection.gnielinski(np.array([500.0, 5e4]), 7.0, 0.03)
    assert nusselt[0] == ht.laminar_T_const()
    assert ["Gnielinski" in each.describe() for each in excursions] == [True]


def test_pool_boiling_is_mcnellys_in_ht():
    for difference in (0.5, 2.0, 6.0):
        expected = ht.McNelly(
            STATE.liquid_density,
            STATE.vapour_density,
            STATE.liquid_conductivity,
            STATE.liquid_specific_heat,
            STATE.latent_heat,
            STATE.surface_tension,
            STATE.pressure,
            Te=difference,
        )
        assert films.mcnelly_pool_boiling(STATE).flux(difference) / difference == pytest.approx(
            expected, rel=1e-12
        )


def test_a_tube_film_is_hts_flat_plate_with_the_tubes_constant():
    plate = ht.Nusselt_laminar(
        293.15,
        291.15,
        STATE.vapour_density,
        STATE.liquid_density,
        STATE.liquid_conductivity,
        STATE.liquid_viscosity,
        STATE.latent_heat,
        L=20 * 0.025,
    ) / (2 * 2**0.5 / 3)
    assert films.nusselt_tube_film(STATE, 0.025, 20).flux(2.0) / 2 == pytest.approx(
        0.725 * plate, rel=1e-12
    )
    subcooling = 1 + 0.2 * 19 * STATE.liquid_specific_heat * 2 / STATE.latent_heat
    assert films.chen_tube_film(STATE, 0.025, 20).flux(2.0) / 2 == pytest.approx(
        0.728 * subcooling * plate, rel=1e-12
    )


@pytest.mark.parametrize("fluid", ["ammonia", "ethane", "R245fa"])
@pytest.mark.parametrize("kind", ["pool", "spray", "chen", "linear"])
def test_duty_matches_brute_force_integration(fluid, kind):
    state, random = working_fluid(fluid).at(np.float64(288.15)), np.random.default_rng(3)
    law = {
        "pool": films.mcnelly_pool_boiling(state),
        "spray": films.nusselt_tube_film(state, 0.025, 1),
        "chen": films.chen_tube_film(state, 0.025, 20),
        "linear": films.FilmLaw(5000.0, 1.0),
    }[kind]
    for _ in range(6):
        resistance, difference = 10 ** random.uniform(-4.3, -3), 10 ** random.uniform(-0.5, 1.1)
        area = 10 ** random.uniform(-4.5, -2.7)

        def slope(_, driving, resistance=resistance):
            film = brentq(
                lambda x: x + resistance * law.flux(x) - driving[0],
                0,
                driving[0],
                xtol=1e-15,
                rtol=1e-14,
            )
            return [-law.flux(film)]

        outlet = solve_ivp(
            slope,
            (0, area),
            [difference],
            method="DOP853",
            rtol=1e-12,
            atol=1e-14,
            max_step=area / 8,
        ).y[0, -1]
        ours = solve_passage(law, resistance, difference, area).effectiveness
        assert ours == pytest.approx(1 - outlet / difference, rel=1e-7)
