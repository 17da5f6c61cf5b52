"""Terrain-following levels: each cell's own depths, and its values at depths common to all.

The formulas are those of the CF conventions' appendix D, as depths below the moving surface.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.netcdf_roles import Roles

DEPTHS = np.r_[0:100:2, 100:300:10, 300:2000:20, 2000:6001:100].astype(float)
"""Where such a grid is sampled [m]: closer than any model's own levels."""

_TERMS = {
    "ocean_sigma_coordinate": ("sigma", "depth"),
    "ocean_s_coordinate": ("s", "depth", "a", "b", "depth_c"),
    "ocean_s_coordinate_g1": ("s", "c", "depth", "depth_c"),
    "ocean_s_coordinate_g2": ("s", "c", "depth", "depth_c"),
}
_ROMS = "s: s_rho C: Cs_r eta: zeta depth: h depth_c: hc"


@dataclass(frozen=True)
class Levels:
    """A vertical coordinate that a formula turns into depths."""

    dimension: str
    formula: str
    terms: dict[str, Any]
    """The formula's variables."""

    def depths(self, read: Callable[[Any], np.ndarray]) -> np.ndarray:
        """The depths [m], from a function that reads a part of a variable."""
        term = {name: read(variable) for name, variable in self.terms.items()}
        seabed, surface = term["depth"], np.nan_to_num(term.get("eta", 0.0))
        with np.errstate(all="ignore"):
            if self.formula == "ocean_sigma_coordinate":
                return -term["sigma"] * (seabed + surface)
            s, critical = term["s"], term["depth_c"]
            if self.formula == "ocean_s_coordinate_g2":
                return (
                    -(seabed + surface) * (critical * s + seabed * term["c"]) / (critical + seabed)
                )
            if self.formula == "ocean_s_coordinate_g1":
                return -(critical * s + (seabed - critical) * term["c"]) * (1 + surface / seabed)
            a, b = term["a"], term["b"]
            stretch = (1 - b) * np.sinh(a * s) / np.sinh(a)
            stretch = stretch + b * (np.tanh(a * (s + 0.5)) / (2 * np.tanh(a / 2)) - 0.5)
            return -(surface * s + critical * s + (seabed - critical) * stretch)


def find_levels(roles: Roles) -> Levels | None:
    """The temperature's terrain-following coordinate, if it has one."""
    variables, dimensions = roles.variables, roles.measured.dimensions
    for dimension in dimensions:
        stated = variables.get(dimension)
        formula, text = (
            "" if stated is None else values.attribute(stated, name)
            for name in ("standard_name", "formula_terms")
        )
        if dimension == "s_rho" and not (text and formula in _TERMS):
            formula, text = _roms_formula(roles), _ROMS
        if not re.match(r"ocean_(s|sigma|double_sigma)_", formula):
            continue
        named = {term.lower(): name for term, name in re.findall(r"(\w+) *: *(\S+)", text)}
        terms = {
            term: variables[name]
            for term, name in named.items()
            if name in variables
            and values.is_numeric(variables[name])
            and all(
                each in dimensions or size == 1
                for each, size in zip(
                    variables[name].dimensions, variables[name].shape, strict=True
                )
            )
        }
        lacking = [named.get(term, term) for term in _TERMS.get(formula, ()) if term not in terms]
        if formula not in _TERMS or lacking:
            cause = f"lacks {', '.join(map(shorten, lacking))}" if lacking else "is not read"
            raise InputError(
                f"{roles.source} has terrain-following levels, and their formula "
                f"({shorten(formula)}) {cause}. Save it with all the formula's terms, or on "
                "fixed depths."
            )
        return Levels(dimension, formula, terms)
    return None


def at_depths(depths: np.ndarray, field: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """A field of (times, levels, rows, columns) at common depths, linear between its own.

    The top level's water reaches the surface, and below the last level there is none.
    """
    depths = np.broadcast_to(depths, field.shape)
    if np.count_nonzero(depths[:, 0] > depths[:, -1]) > np.count_nonzero(
        depths[:, 0] < depths[:, -1]
    ):
        depths, field = depths[:, ::-1], field[:, ::-1]
    at = wanted[:, None, None]
    found = np.where(at <= depths[:, :1], field[:, :1], np.nan)
    with np.errstate(all="ignore"):
        for level in range(1, field.shape[1]):
            upper, lower = depths[:, level - 1, None], depths[:, level, None]
            some = slice(
                *np.searchsorted(
                    wanted, [np.fmin.reduce(upper, None), np.fmax.reduce(lower, None)], "right"
                )
            )
            share = (at[some] - upper) / (lower - upper)
            between = (1 - share) * field[:, level - 1, None] + share * field[:, level, None]
            found[:, some] = np.where((share > 0) & (share <= 1), between, found[:, some])
    return found


def _roms_formula(roles: Roles) -> str:
    """ROMS numbers its two formulas. Files from before the second say nothing."""
    stated = roles.variables.get("Vtransform")
    if stated is not None and values.is_numeric(stated) and stated.size == 1:
        is_second = values.numbers(stated).item() == 2
    else:
        is_second = values.attribute(roles.dataset, "VertCoordType") == "NEW"
    return f"ocean_s_coordinate_g{2 if is_second else 1}"
