"""Values that are an array over the nodes, or one scalar for all of them."""

from typing import Any

import numpy as np

from otec_mdao.core.dual import Array


def at_nodes(value: Array, nodes: Any) -> Array:
    """The value at some of the nodes; a scalar stays as it is."""
    return np.asarray(value)[nodes] if np.ndim(value) else value
