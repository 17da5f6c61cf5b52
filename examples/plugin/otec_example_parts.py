"""Three parts that another package adds to otec_mdao. The machines' losses are made up."""

import numpy as np

from otec_mdao.extend import (
    Array,
    FilmLaw,
    Given,
    Outputs,
    Saturation,
    SeawaterPump,
    TubeBundle,
    Turbine,
    fitted_fluid,
    valid_for,
)


@valid_for("Cooper's correlation", reduced_pressure=(0.001, 0.9))
def cooper_boiling(reduced_pressure: Array, molar_mass: float, roughness: Array) -> FilmLaw:
    """Nucleate pool boiling. Cooper (1984), solved for the flux."""
    pressure_term = reduced_pressure ** (0.12 - 0.2 * np.log10(roughness / 1e-6))
    factor = 55 * pressure_term * (-np.log10(reduced_pressure)) ** -0.55 / np.sqrt(1e3 * molar_mass)
    return FilmLaw(factor ** (1 / 0.33), 1 / 0.33)


class CooperEvaporator(TubeBundle):
    """Submerged tubes whose roughness sets how well they boil."""

    role = "evaporator"
    flooded = True

    def define(self) -> None:
        super().define()
        desc = "Roughness of the tubes"
        self.add_nodal_input("roughness", 1e-6, units="m", desc=desc, limits=(1e-8, 1e-4))

    def film_law(self, given: Given, state: Saturation) -> FilmLaw:
        fluid = fitted_fluid(self.options["fluid"])
        reduced_pressure = state.pressure / fluid.critical_pressure
        return cooper_boiling(reduced_pressure, fluid.molar_mass, given.roughness)


class LeakyTurbine(Turbine):
    """A turbine whose seals pass some vapour, which does no work. A small one suffers most."""

    def define(self) -> None:
        super().define()
        desc = "Vapour that passes the blades by"
        self.add_nodal_input("leakage", 3, units="kg/s", desc=desc, limits=(0, 100))

    def efficiency_at(self, given: Given, flow: Array) -> Array:
        return super().efficiency_at(given, flow) * flow / (flow + given.leakage)


class InverterPump(SeawaterPump):
    """A seawater pump with the loss of its variable-speed drive."""

    def define(self) -> None:
        super().define()
        desc = "Power out of the inverter over power into it"
        self.add_nodal_input("drive_efficiency", 0.97, units="unitless", desc=desc, limits=(0.5, 1))

    def evaluate(self, given: Given) -> Outputs:
        outputs = super().evaluate(given)
        return outputs | {"power": outputs["power"] / given.drive_efficiency}
