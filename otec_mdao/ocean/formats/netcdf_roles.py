"""Which of a netCDF file's variables are its temperature, and the coordinates and flags of that.

Stations and grids both ask here. CF's attributes come first, and then the usual names.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import Field, find
from otec_mdao.ocean.formats.records import not_a_profile
from otec_mdao.ocean.geodesy import UNKNOWN, Position, centre, distance
from otec_mdao.tables.degrees import parse_degrees

Fits = Callable[[tuple[str, ...]], bool]
"""Says whether a variable's dimensions will do."""

_ONE_PLACE = 5e3
"""A bounding box whose diagonal is shorter than this [m] is a position."""


class Roles:
    """An open file's variables as fields, less the bounds and statistics of others."""

    def __init__(self, source: str, dataset: Any) -> None:
        self.source, self.dataset, self.variables = source, dataset, dataset.variables
        self.feature_type = values.attribute(dataset, "featureType").lower()
        self.fields = _primary_fields(self.variables)
        self.temperature = self._find_temperature()
        self.measured = self.variables[self.temperature.label]
        self._coordinates = values.attribute(self.measured, "coordinates").split()

    def dimensions(self, field: Field) -> tuple[str, ...]:
        """Those of the field's variable."""
        return tuple(self.variables[field.label].dimensions)

    def find(self, role: str, fits: Fits) -> Field | None:
        """The field that is most surely this quantity, of those whose dimensions fit."""
        usable = [each for each in self.fields if each.is_numeric and fits(self.dimensions(each))]
        if role in ("latitude", "longitude"):
            stated = [each for each in usable if each.label in self._coordinates]
            return find(stated, role) or find(usable, role)
        return find(usable, role)

    def clocks(self, fits: Fits) -> list[Field]:
        """The fields that count from a date and whose dimensions fit, the likeliest time first."""
        found = [
            each
            for each in self.fields
            if values.is_time(self.variables[each.label]) and fits(self.dimensions(each))
        ]
        return sorted(
            found,
            key=lambda each: (
                each.name not in ("time", "juld"),
                each.label not in self._coordinates,
                each.standard_name != "time",
                -len(self.dimensions(each)),
            ),
        )

    def flags_of(self, owner: Field, fits: Fits) -> list[Field]:
        """The quality flags of a field, of those whose dimensions fit."""
        usable = {each.name: each for each in self.fields if fits(self.dimensions(each))}
        return flags.flag_fields(usable, owner)

    def stated_position(self) -> Position:
        """The position in the global attributes. A bounding box counts only if it is one place."""
        header = {
            name.lower(): values.attribute(self.dataset, name) for name in self.dataset.ncattrs()
        }

        def pair(north: str, east: str) -> Position:
            typed = header.get(north, ""), header.get(east, "")
            return parse_degrees(typed[0], "NS"), parse_degrees(typed[1], "EW")

        for prefix in ("", "site_", "station_", "nominal_"):
            for north, east in (("latitude", "longitude"), ("lat", "lon")):
                if np.isfinite(position := pair(prefix + north, prefix + east)).all():
                    return position
        low, high = (
            pair(f"geospatial_lat_{end}", f"geospatial_lon_{end}") for end in ("min", "max")
        )
        return centre([low, high]) if distance(low, *high) < _ONE_PLACE else UNKNOWN

    def _find_temperature(self) -> Field:
        # A surface or seabed temperature may lie beside the one against depth.
        found = [each for each in self.fields if each.is_numeric and find([each], "temperature")]
        rank = max((len(self.dimensions(each)) for each in found), default=0)
        best = find([each for each in found if len(self.dimensions(each)) == rank], "temperature")
        if best is None or not self.variables[best.label].size:
            raise not_a_profile(self.source, "sea temperature", self.fields)
        return best


def _primary_fields(variables: Any) -> list[Field]:
    """Cell bounds, and a variable's minimum or spread, share its standard name but are not it."""
    fields = {name: values.as_field(each) for name, each in variables.items()}
    secondary = set()
    for name, each in variables.items():
        secondary |= {values.attribute(each, key) for key in ("bounds", "climatology")} - {name}
        secondary |= {
            other
            for other in values.attribute(each, "ancillary_variables").split()
            if other in fields
            and other != name
            and fields[other].standard_name == fields[name].standard_name != ""
            and not re.search(r"adjusted$|qc|flag", fields[other].name)
        }
    return [each for name, each in fields.items() if name not in secondary]
