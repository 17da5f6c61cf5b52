import numpy as np
import pytest
from scipy import stats

from otec_mdao.core.distributions import Distribution
from otec_mdao.studies.uncertainty.sampling import SamplingPlan, percentiles, sobol_indices

SHARES = np.linspace(0.001, 0.999, 41)


def ishigami(plan):
    x, y, z = (np.pi * (2 * plan.shares(0, plan.count) - 1)).T
    return (np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)).reshape(plan.shape)


def ishigami_indices():
    """From the closed form of its partial variances (Homma and Saltelli 1996)."""
    first, second, joint = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    return np.array([[first, second, 0], [first + joint, second, joint]]) / (first + second + joint)


def test_sobol_indices_match_ishigamis():
    found, error = sobol_indices(ishigami(SamplingPlan(3, 32768, seed=0)))
    assert found == pytest.approx(ishigami_indices(), abs=0.005)
    assert (np.abs(found - ishigami_indices()) < 4 * error).all()


def test_sobol_indices_ignore_a_large_offset_and_a_lost_sample():
    results = ishigami(SamplingPlan(3, 4096, seed=1))
    moved = results + 1e7
    moved[3, 2, 5] = np.nan
    assert sobol_indices(moved)[0] == pytest.approx(sobol_indices(results)[0], abs=0.002)


def test_stated_errors_are_the_scatter_about_the_truth():
    truth, spread, index = stats.norm.ppf([0.1, 0.5, 0.9]) * np.sqrt(3), [], []
    for seed in range(25):
        plan = SamplingPlan(3, 2048, seed)
        total = stats.norm.ppf(plan.shares(0, plan.count)).sum(axis=1).reshape(plan.shape)
        (found, error), (indices, index_error) = percentiles(total), sobol_indices(total)
        spread.append((found - truth) / error)
        index.append((indices - 1 / 3) / index_error)
    for scores in spread, index:
        assert 0.7 < np.sqrt(np.mean(np.square(scores))) < 1.4


def test_points_do_not_depend_on_how_they_are_cut():
    plan = SamplingPlan(2, 300, seed=5)
    parts = [plan.shares(0, 7), plan.shares(7, 900), plan.shares(900, plan.count)]
    assert plan.shape == (16, 4, 32)
    assert np.array_equal(np.concatenate(parts), plan.shares(0, plan.count))


@pytest.mark.parametrize(
    ("ours", "reference"),
    [
        (Distribution("normal", (3, 2)), stats.norm(3, 2)),
        (Distribution("normal", (0.9, 0.1), (0, 1)), stats.truncnorm(-9, 1, 0.9, 0.1)),
        (Distribution("uniform", (2, 5)), stats.uniform(2, 3)),
        (Distribution("triangular", (1, 2, 5)), stats.triang(0.25, 1, 4)),
        (Distribution("triangular", (1, 1, 5)), stats.triang(0, 1, 4)),
        (Distribution("lognormal", (4, 1.5), (0, np.inf)), stats.lognorm(np.log(1.5), scale=4)),
    ],
)
def test_quantiles_are_scipys(ours, reference):
    assert ours.quantile(SHARES) == pytest.approx(reference.ppf(SHARES), rel=1e-9)
