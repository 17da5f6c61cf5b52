"""A part's derivatives against differences, for a part that our own tests have not tried."""

from collections.abc import Callable, Mapping
from types import SimpleNamespace

import numpy as np

from otec_mdao.core.dual import Array, Dual, real, slopes_of
from otec_mdao.core.validity import watch_ranges

_STEP, _TOLERANCE = 1e-6, 1e-2


def wrong_slopes(
    evaluate: Callable[[SimpleNamespace], Mapping[str, Array]], given: Mapping[str, Array]
) -> dict[str, str]:
    """At the first node: for each input whose derivative is wrong, one output that shows it.

    At a kink or a step the derivative need only lie between the differences on its two sides.
    """
    at = {name: np.float64(np.ravel(real(np.asarray(x)))[0]) for name, x in given.items()}
    steps = np.array([_STEP * (abs(x) or 1e-3) for x in at.values()])
    moves = np.hstack([np.zeros((len(at), 1)), np.diag(steps), -np.diag(steps)])
    with np.errstate(all="ignore"), watch_ranges():
        exact = evaluate(SimpleNamespace(**{n: Dual(x, {n: 1.0}) for n, x in at.items()}))
        moved = evaluate(
            SimpleNamespace(**{n: x + row for (n, x), row in zip(at.items(), moves, strict=True)})
        )
        wrong: dict[str, str] = {}
        for output, values in moved.items():
            values = np.broadcast_to(values, moves.shape[1])
            sides = (values[1:].reshape(2, -1) - values[0]) * [[1], [-1]]
            slopes = slopes_of(exact[output])
            changes = np.array([np.sum(slopes.get(name, 0.0)) for name in at]) * steps
            # A solver inside the part leaves noise of its own.
            allowed = _TOLERANCE * np.abs(sides).max(axis=0) + 1e-10 * abs(values[0])
            off = (changes < sides.min(axis=0) - allowed) | (changes > sides.max(axis=0) + allowed)
            for name in np.array(list(at))[off].tolist():
                wrong.setdefault(name, output)
    return wrong
