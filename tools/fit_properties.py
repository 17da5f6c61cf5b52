"""Rewrite the shipped fits to CoolProp and gsw: `python tools/fit_properties.py`."""

import json
from pathlib import Path

import gsw
import numpy as np
from CoolProp.CoolProp import PropsSI
from numpy.polynomial import polynomial

from otec_mdao import properties
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.properties.boiler_fluids import SPAN
from otec_mdao.properties.fitting import OCEAN_RANGE, SHIPPED, fit_fluid

FOLDER = Path(properties.__file__).parent


def fit_seawater() -> dict[str, list[list[float]]]:
    """Coefficients `[power of temperature][power of salinity]`, as `seawater.py` uses them."""
    celsius, salinity = (
        each.ravel() for each in np.meshgrid(np.linspace(0.1, 45, 46), np.linspace(0, 45, 16))
    )
    kelvin = celsius + ZERO_CELSIUS

    def sharqawy(key: str) -> np.ndarray:
        points = zip(kelvin, salinity, strict=True)
        return np.array(
            [PropsSI(key, "T", t, "P", 101325, f"INCOMP::MITSW[{s / 1000}]") for t, s in points]
        )

    targets = {
        "density": gsw.rho_t_exact(gsw.SR_from_SP(salinity), celsius, 0),
        "specific_heat": sharqawy("C"),
        "conductivity": sharqawy("L"),
        "log_viscosity": np.log(sharqawy("V")),
    }
    basis = polynomial.polyvander2d(celsius / 20 - 1, salinity / 35 - 1, [4, 2])
    return {
        name: np.linalg.lstsq(basis, values)[0].reshape(5, 3).tolist()
        for name, values in targets.items()
    }


def main() -> None:
    """Write the working fluids, the boiler's fluids and seawater."""
    for file, names, span in (
        ("fluids.json", SHIPPED, OCEAN_RANGE),
        ("boiler_fluids.json", ("R113", "water"), SPAN),
    ):
        fits = ",\n".join(json.dumps(fit_fluid(name, span)) for name in names)
        (FOLDER / file).write_text(f"[\n{fits}\n]\n", encoding="utf-8")
    (FOLDER / "seawater.json").write_text(json.dumps(fit_seawater()) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
