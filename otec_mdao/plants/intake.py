"""A plant whose cold water follows its intake's depth."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.components.seawater.water_column import DEGREE, WaterColumn
from otec_mdao.components.seawater.water_profile import WaterProfile
from otec_mdao.core.dual import Array
from otec_mdao.plants.extensions import insert_part, redirect
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import COLD_DEPTH

REFERENCE, READ_AT = "curves.reference_depth", "intake.reference_depth"
"""The depths at which the cold water is given: for a search's curves, and for a site's profile."""
OVERREACH = "intake.overreach"


def follow_profile(
    sheet: Flowsheet, depths: np.ndarray, columns: Mapping[str, np.ndarray], read_at: float
) -> None:
    """Have the parts read these inputs as the table has them at `site.cold_depth`."""
    part = WaterProfile(depths, {_local(n): (sheet.inputs[n], x) for n, x in columns.items()})
    wires = {f"{_local(name)}_0": name for name in columns} | {"depth": COLD_DEPTH}
    redirect(sheet, {name: followed(name) for name in columns})
    insert_part(sheet, part, "intake", wires)
    sheet.inputs[READ_AT] = replace(sheet.inputs[READ_AT], default=read_at)


def followed(name: str) -> str:
    """The variable that holds an input as it is at the intake's depth."""
    return f"intake.{_local(name)}"


def is_profiles(sheet: Flowsheet, name: str, value: Array, depth: Array) -> Array:
    """Whether an input that is given at a depth is the profile's, and not the user's."""
    return _profile(sheet).is_own(_local(name), value, depth)


def from_profile(sheet: Flowsheet, name: str, depth: Array) -> Array:
    """The value that an input takes from the profile at a depth."""
    return _profile(sheet).marked(_local(name), depth)


def as_profiles(sheet: Flowsheet, name: str, value: Array) -> Array:
    """A case's value of an input, made to follow the profile if it was read from there."""
    if followed(name) not in sheet.outputs:
        return value
    own = from_profile(sheet, name, sheet.inputs[READ_AT].default)
    return own if np.allclose(value, own, 1e-9, 1e-12) else value


def _profile(sheet: Flowsheet) -> WaterProfile:
    return next(link.part for link in sheet.links if isinstance(link.part, WaterProfile))


@dataclass(frozen=True)
class FollowDepth:
    """Corrects the named inputs, which are given at `REFERENCE`, to `site.cold_depth`."""

    names: tuple[str, ...]

    def __call__(self, sheet: Flowsheet) -> None:
        part = WaterColumn({_local(name): sheet.inputs[name] for name in self.names})
        wires = {f"{_local(name)}_0": name for name in self.names} | {"depth": COLD_DEPTH}
        redirect(sheet, {name: f"curves.{_local(name)}" for name in self.names})
        insert_part(sheet, part, "curves", wires)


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


def _local(name: str) -> str:
    return name.removeprefix("site.").replace(".", "_")


def _term(name: str, power: int) -> str:
    return f"curves.{_local(name)}_{power}"
