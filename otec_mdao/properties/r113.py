"""The transport properties of R-113, which CoolProp lacks.

The PPDS equations of the VDI Heat Atlas (2010), with their coefficients as the library `chemicals`
lists them. Temperatures are in K.
"""

import numpy as np

from otec_mdao.core.dual import Array, polynomial


def _liquid_viscosity(temperature: Array) -> Array:
    ratio = (641.776 - temperature) / (temperature + 33.411)
    return 6.607e-5 * np.exp(ratio ** (1 / 3) * (0.82677 + 1.39278 * ratio))


TRANSPORT = {
    "liquid_viscosity": _liquid_viscosity,
    "liquid_conductivity": lambda t: polynomial(t, (0.1404, -2.415e-4, 9.8e-8, -1.31e-10, 5.3e-14)),
    "vapour_viscosity": lambda t: polynomial(t, (-1.469e-6, 4.3026e-8, -8.626e-12)),
}
