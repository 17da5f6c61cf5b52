"""Stations, floats and moorings in a netCDF file, in any of CF's layouts."""

import math
import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats import fields as quantities
from otec_mdao.ocean.formats import netcdf_variables as values
from otec_mdao.ocean.formats.fields import Field, find
from otec_mdao.ocean.formats.records import gather_samples
from otec_mdao.ocean.position import header_position
from otec_mdao.ocean.samples import MAX_SAMPLES, Cast, Log, Samples


def read_stations(source: str, dataset: Any, measured: Any) -> Samples:
    """Every variable spread over the temperature's samples, as the columns of a table would be."""
    if math.prod(measured.shape) > MAX_SAMPLES:
        raise InputError(
            f"{source} has more than the limit of {MAX_SAMPLES:,} samples, and is not a grid with an "
            "axis each for depth, latitude and longitude. Save the part that you need."
        )
    places = _places(dataset, measured)

    def spread(variable: Any) -> Field | None:
        dimensions = variable.dimensions
        if variable.dtype == "S1" and dimensions and dimensions[-1] not in places:
            dimensions = dimensions[:-1]
        if not set(dimensions) <= places.keys() or not variable.size:
            return None
        index = tuple(places[each] for each in dimensions)
        field = values.as_field(variable)
        return replace(
            field,
            numbers=cache(lambda: np.broadcast_to(field.numbers()[index], measured.size)),
            text=lambda: np.broadcast_to(values.text(variable, len(index))[index], measured.size),
        )

    variables = dataset.variables
    fields = [field for each in variables.values() if (field := spread(each))]
    fields = [
        each
        for each in fields
        if values.is_numeric(variables[each.label]) or not quantities.role_of(each.name)
    ]
    clocks = [variables[each.label] for each in fields if values.is_time(variables[each.label])]
    times, climatology = None, False
    if clocks:
        clock = min(clocks, key=lambda each: each.name.lower() not in ("time", "juld"))
        times, climatology = values.times(clock)
        times = np.broadcast_to(
            times[tuple(places[each] for each in clock.dimensions)], measured.size
        )
    vertical = find(fields, "depth") or find(fields, "pressure")
    if vertical and measured.ndim > 1:
        # All dimensions but the vertical one count profiles.
        own = variables[vertical.label].dimensions
        down = max(
            own,
            key=lambda d: (bool(re.search(r"(?i)lev|dep|pres|z|obs", d)), own.index(d)),
            default=None,
        )
        across = [
            (places[d], size)
            for d, size in zip(measured.dimensions, measured.shape, strict=True)
            if d != down
        ]
        number = np.asarray(np.ravel_multi_index(*zip(*across, strict=True))) + 1
        fields.append(
            Field("profile", "cast_number", "", lambda: number, lambda: number.astype("U8"))
        )
    said = [
        f"{name.replace('geospatial_', '').removesuffix('_min')}: {dataset.getncattr(name)}"
        for name in dataset.ncattrs()
    ]
    samples = gather_samples(
        source, "netCDF", fields, times, Log(), Cast(position=header_position(said))
    )
    return replace(samples, climatology=climatology)


def _places(dataset: Any, measured: Any) -> dict[str, np.ndarray]:
    """Each sample's index along every dimension that it has one on, those of ragged arrays too."""
    places = dict(
        zip(
            measured.dimensions,
            np.indices(measured.shape, np.int32).reshape(measured.ndim, -1),
            strict=True,
        )
    )
    for _ in range(2):  # samples belong to profiles, and profiles to stations
        for each in dataset.variables.values():
            if each.ndim != 1 or not values.is_numeric(each) or each.size > MAX_SAMPLES:
                continue
            counted, indexed = (
                values.attribute(each, f"{name}_dimension") for name in ("sample", "instance")
            )
            if counted in places and each.dimensions[0] not in places:
                ends = np.cumsum(np.nan_to_num(values.numbers(each)))
                owner, target = np.searchsorted(ends, places[counted], "right"), each.dimensions[0]
            elif indexed in dataset.dimensions and each.dimensions[0] in places:
                owner, target = (
                    np.nan_to_num(values.numbers(each))[places[each.dimensions[0]]],
                    indexed,
                )
            else:
                continue
            places[target] = np.clip(owner, 0, len(dataset.dimensions[target]) - 1).astype(int)
    return places
