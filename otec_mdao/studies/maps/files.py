"""A map's `results.nc`, written chunk by chunk so that memory stays level."""

from pathlib import Path
from typing import Any

import numpy as np

from otec_mdao.core.paths import netcdf_dataset
from otec_mdao.core.units import to_display
from otec_mdao.results.points import Points
from otec_mdao.results.points_netcdf import file_attributes, label_name, netcdf_attributes
from otec_mdao.studies.maps.sites import Sites

_AXES = {"latitude": "degrees_north", "longitude": "degrees_east"}


class MapFile:
    """A grid keeps its latitude and longitude as dimensions; a table has the dimension `point`."""

    def __init__(self, path: Path, sites: Sites) -> None:
        self._file = netcdf_dataset(path, "w")
        self._file.set_fill_off()
        self._file.setncatts(
            file_attributes(f"The best plant at each site, for the case {sites.case.name}")
        )
        self._sites, self._written = sites, 0
        self._labels: dict[str, Any] = {}
        self._is_grid = sites.depths is not None
        self._dimensions = tuple(_AXES) if self._is_grid else ("point",)
        if not self._is_grid:
            self._file.createDimension("point", sites.count)
        for (name, units), degrees in zip(_AXES.items(), sites.position or (), strict=False):
            if self._is_grid:
                self._file.createDimension(name, len(degrees))
                # A coordinate must not jump at the date line.
                degrees = np.unwrap(degrees, period=360) if name == "longitude" else degrees
            axis = self._file.createVariable(name, "f8", (name,) if self._is_grid else ("point",))
            axis.setncatts({"units": units, "standard_name": name, "otec_label": name})
            axis[:] = degrees

    def _declare(self, points: Points) -> None:
        file, case = self._file, self._sites.case
        file.createVariable(
            "status", str, self._dimensions
        ).long_name = "ok, or why the site is infeasible"
        for name, variable in points.variables.items():
            # An input that is the same at every site is stored once.
            created = file.createVariable(
                name, "f8", self._dimensions if name in points.values else ()
            )
            created.setncatts(netcdf_attributes(variable))
            if name not in points.values:
                created[...] = to_display(case.values[name], variable)
            elif self._sites.position and not self._is_grid:
                created.coordinates = " ".join(_AXES)
        for heading in list(points.labels)[len(_AXES) * self._is_grid :]:
            if heading not in file.variables or heading not in _AXES:
                self._labels[heading] = file.createVariable(
                    label_name(heading, file.variables), str, self._dimensions
                )
                self._labels[heading].otec_label = heading
        file.set_auto_maskandscale(False)

    def add(self, points: Points) -> None:
        """Write the next chunk. A grid's chunks are whole rows, or runs within one."""
        if not self._written:
            self._declare(points)
        start, count = self._written, len(points.status)
        place: tuple[slice, ...] = (slice(start, start + count),)
        if self._is_grid:
            columns = len(self._file.dimensions["longitude"])
            (top, left), width = divmod(start, columns), min(count, columns)
            place = (slice(top, top + count // width), slice(left, left + width))
        shape = [each.stop - each.start for each in place]
        self._file["status"][place] = np.array(points.status, object).reshape(shape)
        for name, values in points.values.items():
            self._file.variables[name][place] = to_display(values, points.variables[name]).reshape(
                shape
            )
        for heading, variable in self._labels.items():
            variable[place] = np.array(points.labels[heading], object).reshape(shape)
        self._written += count

    def close(self) -> None:
        """Finish the file."""
        self._file.close()
