"""The plume and the hanging pipe, against figures worked out apart from this code."""

import gsw
import numpy as np
import pytest

from otec_mdao.core.dual import Dual
from otec_mdao.correlations import plume
from otec_mdao.correlations.hanging_pipe import HangingPipe
from otec_mdao.validation.sources import run_validation
from otec_mdao.validation.sources.plume import LEVELS, PORTS, sample_ports, sample_sea


def test_plumes_settle_at_their_reference_values():
    sea, ports, current = sample_sea(), sample_ports(), PORTS[:, -1]
    found = plume.settle(sea, ports, current)
    assert found.trap_depth == pytest.approx([97.1, 91.11, 112.89, 111.8, 92.79, 184.8], abs=0.2)
    assert found.deepest == pytest.approx([117.16, 100.37, 122.44, 132.28, 103.92, 199.54], abs=0.2)
    assert found.dilution == pytest.approx([7.084, 17.51, 42.45, 7.446, 16.47, 10.23], rel=0.01)
    ratio = plume.recirculation_ratio(sea, ports.volume_flow, np.array(20.0), found, current)
    assert ratio[:5] == pytest.approx([0.0162, 0.0331, 0.0088, 0.305, 0.158], rel=0.02)


def test_each_month_has_its_own_sea_and_a_plume_at_the_intake_is_not_clear():
    months = 291.15 - 10 * np.tanh((LEVELS[:, None] - [180, 100]) / 80)
    port = plume.Discharge(*np.array([280, 1.8, 20, 298.15, 35]))
    sea = plume.Stratification(LEVELS, months, 35)
    both = plume.settle(sea, port, np.array([[0.0], [0.5]]))
    alone = plume.settle(plume.Stratification(LEVELS, months[:, 1], 35), port, 0.5)
    assert both.trap_depth[1, 1] == pytest.approx(alone.trap_depth, rel=1e-12)
    assert plume.recirculation_ratio(sea, 280, np.array(20.0), both, 0.0)[0, 1] > 1


def test_the_expansion_is_teos_10s():
    celsius = np.linspace(12, 30, 10)
    expected = gsw.alpha_wrt_t_exact(gsw.SR_from_SP(35), celsius, 0)
    assert plume.expansion(celsius + 273.15) == pytest.approx(expected, rel=0.024)


@pytest.mark.parametrize(
    ("storm", "expected"),
    [
        ((4, 10, 1), (456.3e3, 2.603e6, 2.164e6, 0.3178e-2, 0.5716e-2, 4.987)),
        ((15, 15, 2), (617.4e3, 3.977e6, 3.308e6, 0.3487e-2, 0.7367e-2, 5.316)),
    ],
)
def test_a_hanging_pipe_has_its_reference_loads_and_exact_slopes(storm, expected):
    x = HangingPipe(Dual(np.float64(3), {"bore": 1.0}), 3 / 16, 1000).in_storm(*storm)
    found = x.clump_mass, x.top_tension, x.heave_force, x.bending_strain, x.strain, x.axial_period
    assert [each.value for each in found] == pytest.approx(expected, rel=0.005)
    stepped = HangingPipe(3 + 1e-20j, 3 / 16, 1000).in_storm(*storm)
    assert [each.slopes["bore"] for each in x] == pytest.approx(1e20 * np.imag(stepped), rel=1e-10)


@pytest.mark.parametrize(("name", "count", "misses"), [("plume", 25, 3), ("pipe", 2, 0)])
def test_each_difference_from_the_other_programs_is_bounded(name, count, misses):
    holds = [each.holds for each in run_validation(name).checks]
    assert (len(holds), holds.count(None), holds.count(False)) == (count, misses, 0)
