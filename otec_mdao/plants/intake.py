"""A plant whose cold water follows its intake's depth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from otec_mdao.components.seawater.water_column import DEGREE, WaterColumn
from otec_mdao.core.dual import Array
from otec_mdao.plants.extensions import insert_part, redirect
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD_DEPTH

REFERENCE = "intake.reference_depth"


@dataclass(frozen=True)
class FollowDepth:
    """Corrects the named inputs, which are given at `REFERENCE`, to `site.cold_depth`."""

    names: tuple[str, ...]

    def __call__(self, sheet: Flowsheet) -> None:
        part = WaterColumn({_local(name): sheet.inputs[name] for name in self.names})
        wires = {f"{_local(name)}_0": name for name in self.names} | {"depth": COLD_DEPTH}
        redirect(sheet, {name: f"intake.{_local(name)}" for name in self.names})
        insert_part(sheet, part, "intake", wires)


def fit_curves(depths: np.ndarray, water: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """The inputs of curves through the `water` at `depths`, with the last of these as reference.

    The depths run along the first axis, in even ratios. A second axis is of nodes.
    """
    shares = np.linspace(-1, 0, len(depths))
    solver = np.linalg.pinv(shares[:, None] ** np.arange(DEGREE + 1))
    span = np.maximum(np.log(depths[-1] / depths[0]), 1e-3)
    found = {REFERENCE: depths[-1]}
    for name, values in water.items():
        terms = solver @ (values - values[-1])
        found[name] = values[-1] + terms[0]
        for power in range(1, DEGREE + 1):
            found[_term(name, power)] = terms[power] / span**power
    return found


def curve_of(inputs: Mapping[str, Array], name: str) -> np.ndarray:
    """One curve's coefficients, from the constant up."""
    terms = (inputs[_term(name, power)] for power in range(1, DEGREE + 1))
    return np.array(np.broadcast_arrays(inputs[name], *terms))


def curves_about(
    inputs: Mapping[str, np.ndarray], names: Sequence[str], depth: float
) -> dict[str, float]:
    """The terms of one node's curves, with another depth as their reference."""
    shift = np.polynomial.Polynomial([np.log(depth / inputs[REFERENCE]), 1])
    found: dict[str, float] = {}
    for name in names:
        terms = np.r_[
            np.polynomial.Polynomial(curve_of(inputs, name))(shift).coef, np.zeros(DEGREE)
        ]
        found |= {_term(name, power): float(terms[power]) for power in range(1, DEGREE + 1)}
    return found | {REFERENCE: depth}


def _local(name: str) -> str:
    return name.removeprefix("site.").replace(".", "_")


def _term(name: str, power: int) -> str:
    return f"intake.{_local(name)}_{power}"
