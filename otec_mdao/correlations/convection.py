"""Nusselt numbers of single-phase turbulent flow in a tube."""

import numpy as np

from otec_mdao.core.dual import Array, maximum
from otec_mdao.core.validity import valid_for

_LAMINAR_NUSSELT = 3.66


@valid_for("Gnielinski's correlation", reynolds=(3e3, 5e6), prandtl=(0.5, 2000))
def gnielinski(reynolds: Array, prandtl: Array, friction: Array) -> Array:
    """Gnielinski (1976), from the Darcy friction factor; never below laminar flow's value."""
    eighth = friction / 8
    nusselt = (
        eighth
        * (reynolds - 1000)
        * prandtl
        / (1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1))
    )
    return maximum(nusselt, _LAMINAR_NUSSELT)


@valid_for("The Dittus-Boelter correlation", reynolds=(1e4, np.inf), prandtl=(0.6, 160))
def dittus_boelter(reynolds: Array, prandtl: Array, heating: bool) -> Array:
    """Dittus and Boelter (1930), in its usual revised form. `heating` is of the fluid in the tube."""
    return 0.023 * reynolds**0.8 * prandtl ** (0.4 if heating else 0.3)


@valid_for("Benton's seawater correlation", reynolds=(1e4, 1e6), prandtl=(1, 20))
def benton_nusselt(reynolds: Array, prandtl: Array) -> Array:
    """Inferred from the tables of Benton (1977). The lower ends of its range are assumed."""
    return 0.0155 * reynolds**0.83 * np.sqrt(prandtl)
