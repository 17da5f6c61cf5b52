import numpy as np
import pytest

from otec_mdao.core.dual import Dual, find_root, maximum, minimum, polynomial, real, where

FUNCTIONS = {
    "arithmetic": lambda x, y: (x * y - 2 / x + 3 - y) / (1 + x) - np.float64(2) * x,
    "powers": lambda x, y: x**2.5 + 2**y + x**y + np.square(x) + np.sqrt(y),
    "logarithms": lambda x, y: np.log(x) * np.log1p(y) + np.log10(x) + np.exp(-y) + np.expm1(x),
    "angles": lambda x, y: np.sin(x) * np.cos(y) + np.tan(x / 3) + np.tanh(y) + np.arctan(x),
    "branches": lambda x, y: where(real(x) > 1, x * y, y) + maximum(x, y) * minimum(x, 1.2),
    "polynomial": lambda x, y: polynomial(x, [1.0, -2.0, 0.5]) + polynomial(x, [y, 2.0, y]),
    "root": lambda x, y: find_root(lambda z, a, b: (z**3 + a * z - b, 3 * z**2 + a), 1.0, x, y),
}


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_slopes_match_complex_step(function):
    x, y = np.array([0.4, 1.1, 2.3]), np.array([1.7, 0.3, 0.9])
    dual = function(Dual(x, {"x": 1.0}), Dual(y, {"y": 1.0}))
    assert dual.value == pytest.approx(function(x, y), rel=1e-14)
    assert dual.slopes["x"] == pytest.approx(function(x + 1e-30j, y + 0j).imag * 1e30, rel=1e-10)
    assert dual.slopes["y"] == pytest.approx(function(x + 0j, y + 1e-30j).imag * 1e30, rel=1e-10)


def test_a_root_that_is_not_found_is_nan_and_leaves_the_others():
    with np.errstate(all="ignore"):
        roots = find_root(lambda z, a: (z * z - a, 2 * z), 0.7, np.array([4.0, -1.0]))
    assert roots[0] == pytest.approx(2) and np.isnan(roots[1])
