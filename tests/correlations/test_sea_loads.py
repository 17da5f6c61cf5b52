"""The plume, the pipes and the mooring, against figures worked out apart from this code."""

import gsw
import numpy as np
import pytest

from otec_mdao.core.dual import Dual
from otec_mdao.correlations import plume, seabed_pipe
from otec_mdao.correlations.hanging_pipe import HangingPipe
from otec_mdao.correlations.hull_motions import allowable_motions
from otec_mdao.correlations.mooring import taut_lines
from otec_mdao.correlations.waves import CALMEST, Storm, storm_of
from otec_mdao.validation.sources import run_validation
from otec_mdao.validation.sources.plume import LEVELS, PORTS, sample_ports, sample_sea


def test_plumes_settle_at_their_reference_values():
    sea, ports, current = sample_sea(), sample_ports(), PORTS[:, -1]
    found = plume.follow(sea, ports, current).end
    assert found.trap_depth == pytest.approx([97.1, 91.11, 112.89, 111.8, 92.79, 184.8], abs=0.2)
    assert found.deepest == pytest.approx([117.16, 100.37, 122.44, 132.28, 103.92, 199.54], abs=0.2)
    assert found.dilution == pytest.approx([7.084, 17.51, 42.45, 7.446, 16.47, 10.23], rel=0.01)
    ratio = plume.recirculation_ratio(sea, ports.volume_flow, np.array(20.0), found, current)
    assert ratio[:5] == pytest.approx([0.0162, 0.0331, 0.0088, 0.305, 0.158], rel=0.02)


def test_each_month_has_its_own_sea_and_a_plume_at_the_intake_is_not_clear():
    months = 291.15 - 10 * np.tanh((LEVELS[:, None] - [180, 100]) / 80)
    port = plume.Discharge(*np.array([280, 1.8, 20, 298.15, 35]))
    sea = plume.Stratification(LEVELS, months, 35)
    both = plume.follow(sea, port, np.array([[0.0], [0.5]])).end
    alone = plume.follow(plume.Stratification(LEVELS, months[:, 1], 35), port, 0.5).end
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
    def figures(bore):
        pipe = HangingPipe(bore, 3 / 16, 1000)
        clump = pipe.clump_mass(Storm(0, *storm))
        return [clump, *pipe.loads(Storm(0, *storm), clump)[:5]]

    found = figures(Dual(np.float64(3), {"bore": 1.0}))
    assert [each.value for each in found] == pytest.approx(expected, rel=0.005)
    slopes = 1e20 * np.imag(figures(3 + 1e-20j))
    assert [each.slopes["bore"] for each in found] == pytest.approx(slopes, rel=1e-9)


def test_the_clump_rises_smoothly_through_resonance():
    lengths = np.linspace(300, 3000, 2701)
    clumps = HangingPipe(3.0, 3 / 16, lengths).clump_mass(CALMEST)
    assert (np.diff(clumps) > 0).all()
    assert np.abs(np.diff(clumps, 2)).max() < 0.02 * np.diff(clumps).mean()


def test_every_pipe_gets_a_clump_even_under_a_barge_in_steep_waves():
    least, most = [0.2, 100, 1e8, 500, 0.01, 1], [20, 5000, 1e11, 3000, 1, 25]
    draws = np.exp(np.random.default_rng(0).uniform(np.log(least), np.log(most), (20_000, 6)))
    bore, length, modulus, density, calm, waves = draws.T
    pipe = HangingPipe(bore, bore / 16, length, modulus, density, heave=1.01 - calm)
    assert (pipe.clump_mass(Storm(0, waves, 3.2 * np.sqrt(waves), 1.0)) >= 0).all()


def test_the_allowable_motions_have_exact_slopes_and_no_jumps():
    def motions(bore):
        pipe, storm = HangingPipe(bore, bore / 16, 850.0), storm_of(40.0, 11.0)
        return allowable_motions(pipe, storm, pipe.clump_mass(storm), 0.01)

    bores = np.linspace(0.8, 8, 721)
    found, ahead = motions(Dual(bores, {"bore": 1.0})), motions(bores + 1e-7)
    for each, moved in zip(found, ahead, strict=True):
        assert each.slopes["bore"] == pytest.approx((moved - each.value) / 1e-7, abs=1e-4)
        assert np.abs(np.diff(each.value)).max() < 0.02
    # The narrowest stands its hull's whole surge, and the widest does not.
    assert found.surge.value[0] == pytest.approx(0.6 * 0.93 * 11) and found.surge.value[-1] < 5


def test_the_mooring_has_its_reference_values():
    lines = taut_lines(5e6, 1200.0, 8.0)
    assert (lines.breaking_load, lines.price) == pytest.approx((3.909e6, 7.669e6), rel=0.005)
    assert 0 < taut_lines(5e6, 100.0, 20.0).breaking_load < 1e7


def test_a_pipe_on_the_seabed_has_its_reference_values():
    storm = Storm(0, 10.0, 13.0, 0)
    velocity = seabed_pipe.bed_velocity(60.0, storm.amplitude, storm.frequency)
    weight = seabed_pipe.holding_weight(1.4, velocity, storm.frequency)
    assert (velocity, weight) == pytest.approx((1.564, 0.646), rel=0.005)
    storms = storm_of(20.0, np.array([4.2, 9.1, 16.3]))
    assert seabed_pipe.breaking_depth(storms) == pytest.approx([10, 22, 39], abs=0.5)
    assert seabed_pipe.anchoring_depth(1.4, storms, 1000.0) == pytest.approx([31, 56, 106], abs=1)
    assert seabed_pipe.anchoring_depth(1.4, storms, 50.0)[1:] == pytest.approx([50, 50])


@pytest.mark.parametrize(("name", "count", "misses"), [("plume", 25, 3), ("pipe", 12, 0)])
def test_each_difference_from_the_other_programs_is_bounded(name, count, misses):
    holds = [each.holds for each in run_validation(name).checks]
    assert (len(holds), holds.count(None), holds.count(False)) == (count, misses, 0)
