"""How a machine's efficiency falls with the size of its plant."""

import numpy as np

from otec_mdao.core.dual import Array

FULL_SIZE, SMALL_SIZE = 10e6, 100e3


def size_factor(net_power: Array, when_small: float) -> Array:
    """An efficiency over its full-size value: 1 from 10 MW up, and `when_small` at 100 kW.

    The law is assumed. Its power of 1.5 leaves no corner at full size, and puts about a third of
    the fall at 1 MW, since clearances and friction count for more as a machine shrinks.
    """
    smallness = np.log(FULL_SIZE / np.clip(net_power, 1.0, FULL_SIZE)) / np.log(
        FULL_SIZE / SMALL_SIZE
    )
    return when_small ** (smallness**1.5)
