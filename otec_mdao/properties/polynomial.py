"""The property polynomials of Benton (1977), Appendix VII, with their misprints corrected.

They are model-transcribed, in degrees Fahrenheit and US units, and hold from 40 to 80 degF.
"""

from functools import cached_property

from otec_mdao.core import constants as unit
from otec_mdao.core.dual import Array, polynomial
from otec_mdao.core.errors import InputError
from otec_mdao.core.fahrenheit import to_fahrenheit
from otec_mdao.core.validity import check_range
from otec_mdao.properties.fluid import PROPERTY_UNITS, Fluid
from otec_mdao.properties.seawater import Seawater

# From the constant term up. Surface tension has a factor and the critical temperature in degR.
COEFFICIENTS: dict[str, dict[str, tuple[float, ...]]] = {
    "seawater": {
        "density": (1.9948, 9e-05, -2.75e-06),
        "kinematic_viscosity": (3.1014e-05, -4.3047e-07, 2.0708e-09),
        "conductivity": (0.2876, 0.001113, -3.733e-06),
        "specific_heat": (0.9519, -4.938e-07, 4.938e-07),
        "prandtl": (22.503, -0.3403, 0.001697),
    },
    "ammonia": {
        "liquid_density": (41.38, -0.04575, -3.75e-05),
        "vapour_density": (0.1374, 0.001043, 4.541e-05),
        "vapour_enthalpy": (611.7, 0.3275, -0.001125),
        "liquid_enthalpy": (43.2, 1.07, 0.0005),
        "vapour_entropy": (1.3329, -0.0018825, 2.625e-06),
        "liquid_entropy": (0.0981, 0.00231, -1.25e-06),
        "liquid_specific_heat": (1.076, 0.000929, 1.543e-06),
        "vapour_specific_heat": (0.349, 0.00115),
        "liquid_conductivity": (0.318, -0.0001512, -1.534e-06),
        "pressure": (38.12, 0.324, 0.0139),
        "liquid_viscosity": (0.549, -0.00325, 7.5e-06),
        "surface_tension": (0.006983, 731.0),
    },
    "propane": {
        "liquid_density": (34.513, -0.04133, -7.875e-05),
        "vapour_density": (0.4286, 0.004089, 9.3454e-05),
        "vapour_enthalpy": (191.73, 0.2823, -0.0003175),
        "liquid_enthalpy": (22.639, 0.55708, 0.00053125),
        "vapour_entropy": (0.41872, -0.0001762, 6.125e-07),
        "liquid_entropy": (0.05118, 0.0012035, -2.25e-07),
        "liquid_specific_heat": (0.5743, 0.0001475, 8.125e-06),
        "vapour_specific_heat": (0.4084, 0.0007525, 7.62e-06),
        "liquid_conductivity": (0.0713, -0.0002925, 1.37e-06),
        "pressure": (42.167, 0.5477, 0.0090286),
        "liquid_viscosity": (0.355, -0.00085, -5e-06),
        "surface_tension": (0.00336, 666.0),
    },
    "ethane": {
        "liquid_density": (26.01, 0.03075, -0.001362),
        "vapour_density": (1.738, 0.04539, -0.0006278, 1.12e-05),
        "vapour_enthalpy": (403.9, -0.03208, 0.003906, -6.823e-05),
        "liquid_enthalpy": (262.7, 0.1525, 0.007625),
        "vapour_entropy": (1.5145, 0.0009375, -1.7875e-05),
        "liquid_entropy": (1.2287, 0.0008525, 8.375e-06),
        "liquid_specific_heat": (0.6931, 0.001482, 2.339e-05, 3.021e-07),
        "vapour_specific_heat": (0.3529, 0.01802, -0.0003288, 3.025e-06),
        "liquid_conductivity": (0.0515, 8.5e-05, -3e-06),
        "pressure": (248.5, 2.048, 0.03413),
        "liquid_viscosity": (0.162, -0.000425, -6.25e-06),
        "surface_tension": (0.003382, 550.1),
    },
}
_ENERGY = unit.BTU / unit.POUND
_TO_SI = {
    "Pa": unit.PSI,
    "kg/m**3": unit.POUND / unit.FOOT**3,
    "J/kg": _ENERGY,
    "J/(kg*K)": _ENERGY / unit.RANKINE,
    "W/(m*K)": unit.BTU_PER_HOUR_FOOT_DEGF,
    "Pa*s": unit.POUND / (unit.FOOT * unit.HOUR),
}


def _fahrenheit(temperature: Array, substance: str) -> Array:
    degrees = to_fahrenheit(temperature)
    check_range(f"Benton's polynomial for {substance}", "degF", degrees, 40 - 1e-9, 80 + 1e-9)
    return degrees


class PolynomialFluid(Fluid):
    """Ammonia, propane or ethane."""

    source = "the polynomials of Benton (1977), with liquid at -40 degF as the zero for ammonia"

    def __init__(self, name: str) -> None:
        self.name, self._coefficients = name, COEFFICIENTS[name]
        self.critical_temperature = (self._coefficients["surface_tension"][1] - 0.33) * unit.RANKINE
        highest = min(unit.ZERO_CELSIUS + 42, self.critical_temperature - 0.5)
        self.temperature_range = (unit.ZERO_CELSIUS - 3, highest)

    def saturated(self, name: str, temperature: Array) -> Array:
        degrees = _fahrenheit(temperature, self.name)
        if name == "liquid_compressibility":
            return 0.0
        if name not in self._coefficients:
            raise InputError(
                f"Benton's polynomials have no {name.replace('_', ' ')}, and this plant needs it. "
                "Set plant.properties to coolprop."
            )
        terms = self._coefficients[name]
        if name == "surface_tension":
            return (
                terms[0] * unit.POUND_FORCE / unit.FOOT * (1 - (degrees + 460) / terms[1]) ** 1.222
            )
        return polynomial(degrees, terms) * _TO_SI[PROPERTY_UNITS[name]]


class PolynomialSeawater(Seawater):
    """Seawater of one, unstated, salinity."""

    def _us(self, name: str) -> Array:
        return polynomial(_fahrenheit(self.temperature, "seawater"), COEFFICIENTS["seawater"][name])

    @cached_property
    def density(self) -> Array:
        return self._us("density") * (unit.SLUG / unit.FOOT**3)

    @cached_property
    def specific_heat(self) -> Array:
        return self._us("specific_heat") * _TO_SI["J/(kg*K)"]

    @cached_property
    def conductivity(self) -> Array:
        return self._us("conductivity") * _TO_SI["W/(m*K)"]

    @cached_property
    def viscosity(self) -> Array:
        return self._us("kinematic_viscosity") * unit.FOOT**2 * self.density

    @cached_property
    def prandtl(self) -> Array:
        return self._us("prandtl")
