"""Darcy friction factors (four times Fanning's) of flow in tubes and pipes."""

import numpy as np

from otec_mdao.core.dual import Array, maximum
from otec_mdao.core.validity import valid_for
from otec_mdao.correlations.blending import smooth_step

# The turbulent laws have a pole at a low Reynolds number, so they stop here and laminar flow takes over.
_LOWEST_REYNOLDS = 500.0


@valid_for("Petukhov's friction factor", reynolds=(3e3, 5e6))
def petukhov_friction(reynolds: Array) -> Array:
    """A smooth tube. Petukhov (1970)."""
    turbulent = (0.79 * np.log(maximum(reynolds, _LOWEST_REYNOLDS)) - 1.64) ** -2
    return maximum(turbulent, 64 / reynolds)


@valid_for("Haaland's friction factor", reynolds=(4e3, 1e8), relative_roughness=(0, 0.05))
def haaland_friction(reynolds: Array, relative_roughness: Array) -> Array:
    """A rough pipe, within 2% of Colebrook's equation. Haaland (1983)."""
    viscous = 6.9 / maximum(reynolds, _LOWEST_REYNOLDS)
    turbulent = (1.8 * np.log10((relative_roughness / 3.7) ** 1.11 + viscous)) ** -2
    return maximum(turbulent, 64 / reynolds)


@valid_for("Benton's friction factor", reynolds=(4e3, 1e6))
def benton_friction(reynolds: Array) -> Array:
    """A smooth tube, inferred from the tables of Benton (1977).

    Its two power laws differ by 2.5% where they meet, at 30,000. They are blended within 1,000 of
    that, since a step would trap an optimiser.
    """
    weight = smooth_step((reynolds - 29e3) / 2e3)
    return (1 - weight) * 0.316 * reynolds**-0.25 + weight * 0.184 * reynolds**-0.2
