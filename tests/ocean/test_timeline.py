import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from otec_mdao.core.constants import DAY, HOUR
from otec_mdao.ocean.timeline import time_mean, time_since_cleaning, timeline_of


def hours(*numbers):
    return np.datetime64("2020-01-01", "s") + (np.concatenate(numbers) * 3600).astype("m8[s]")


def test_even_steps_weigh_the_same_and_have_no_gap():
    line = timeline_of(hours(np.arange(48)))
    assert (line.duration == HOUR).all() and line.length == 2 * DAY
    assert not line.uneven and not len(line.gaps)


def test_a_change_from_hours_to_days_is_uneven_and_no_gap():
    line = timeline_of(hours(np.arange(240), 240 + 24 * np.arange(10)))
    assert line.uneven and not len(line.gaps)
    assert line.duration[:240].sum() == 10 * DAY
    assert line.duration[241:] == pytest.approx(DAY)


def test_a_missing_month_is_a_gap_that_its_neighbours_do_not_fill():
    line = timeline_of(hours(np.arange(100), 820 + np.arange(100)))
    assert (line.duration == HOUR).all() and not line.uneven
    assert line.gaps.tolist() == [30 * DAY]


def test_the_weighted_mean_of_crowded_samples_is_the_integral():
    # The samples crowd where the wave is high, so their plain mean is far from its true one, zero.
    phase = np.linspace(0, 2 * np.pi, 400)
    phase = phase - 0.8 * np.sin(phase)
    line = timeline_of(hours(phase * 1000))
    assert np.cos(phase).mean() > 0.3
    assert time_mean(np.cos(phase), line.duration) == pytest.approx(0, abs=1e-3)


@given(st.lists(st.integers(0, 3000), min_size=2, max_size=30), st.randoms())
def test_steps_and_gaps_tile_the_record_in_any_order(numbers, random):
    line = timeline_of(hours(np.array(numbers)))
    assert line.duration.sum() + line.gaps.sum() == pytest.approx(line.length)
    assert (line.duration > 0).all() and (line.gaps > 0).all()
    order = random.sample(range(len(numbers)), len(numbers))
    assert timeline_of(hours(np.array(numbers)[order])).duration == pytest.approx(
        line.duration[order]
    )


def test_the_months_of_a_climatology_have_their_days():
    times = np.arange("2001-01", "2002-01", dtype="M8[M]").astype("M8[s]")
    days = timeline_of(times, climatology=True).duration / DAY
    assert days.tolist() == [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.mark.parametrize("step", [1, 100, 720, 1000])
def test_time_since_cleaning_is_the_mean_of_the_sawtooth(step):
    line = timeline_of(hours(step * np.arange(40)))
    moments = line.start[:, None] + step * HOUR * (np.arange(20_000) + 0.5) / 20_000
    brute = (moments % (30 * DAY)).mean(axis=1)
    assert time_since_cleaning(line, 30 * DAY) == pytest.approx(brute, abs=200)
