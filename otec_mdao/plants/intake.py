"""A plant whose cold water follows its intake's depth."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from otec_mdao.components.seawater.water_column import DEGREE, WaterColumn
from otec_mdao.core.dual import Array
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD_DEPTH

REFERENCE = "intake.reference_depth"


def follow_depth(sheet: Flowsheet, names: Sequence[str]) -> None:
    """Have the parts read these inputs as they are at `site.cold_depth`.

    The inputs themselves stay, and hold the water at `REFERENCE`.
    """
    part = WaterColumn({_local(name): sheet.inputs[name] for name in names})
    wires = {f"{_local(name)}_0": name for name in names} | {"depth": COLD_DEPTH}
    moved = {name: f"intake.{_local(name)}" for name in names}
    sheet.links = [
        replace(link, inputs={local: moved.get(x, x) for local, x in link.inputs.items()})
        for link in sheet.links
    ]
    sheet.connect("intake", part, sheet.share_options(part).data_sheet(), "intake", wires)
    sheet.links.insert(0, sheet.links.pop())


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
