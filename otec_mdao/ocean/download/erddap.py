"""Requests to an ERDDAP server: a part of a grid, and Argo's profiles."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import numpy as np

from otec_mdao.core.caller import caller
from otec_mdao.core.errors import InputError, shorten, suggest
from otec_mdao.core.interrupts import interrupt_deferred
from otec_mdao.ocean.download.transport import RefusedError, download, host_of
from otec_mdao.ocean.formats.netcdf import open_dataset
from otec_mdao.ocean.geodesy import DEGREE, Position, wrap
from otec_mdao.ocean.position import ORDER, write_position
from otec_mdao.ocean.seabed.relief import cells_near

_LONGEST_TEXT = 50_000_000
_YEAR = np.timedelta64(365, "D")
_ARGO_YEARS = 3
_ARGO_COLUMNS = (
    *("platform_number", "cycle_number", "direction", "data_mode", "time", "time_qc"),
    *("latitude", "longitude", "position_qc"),
    *(
        name + end
        for name in ("pres", "temp", "psal")
        for end in ("", "_qc", "_adjusted", "_adjusted_qc")
    ),
)


@dataclass(frozen=True)
class Request:
    """What to ask of which server."""

    server: str
    dataset: str
    position: Position
    radius: float
    variables: Sequence[str] = ()
    start: np.datetime64 | None = None
    end: np.datetime64 | None = None

    @property
    def reach(self) -> tuple[float, float]:
        """The radius in degrees of latitude and of longitude."""
        north = self.radius / DEGREE
        return north, min(north / math.cos(math.radians(self.position[0])), 180)

    def url(self, service: str, extension: str, query: str = "") -> str:
        """An address. Servers refuse brackets and comparisons that are not encoded."""
        address = f"{self.server}/{service}/{quote(self.dataset, safe='')}.{extension}"
        return f"{address}?{quote(query, safe='&=,:()')}" if query else address


def fetch_grid(request: Request, target: Path) -> list[str]:
    """Write the cells around the position, at every depth, to a netCDF file. Gives warnings."""
    names, axes = _structure(request, target)
    if not {"latitude", "longitude"} <= axes.keys():
        raise InputError(f"{shorten(request.dataset)} is not a grid of latitude and longitude.")
    picks = {name: np.arange(size) for name, size in axes.items()}
    picks |= _around(request, target)
    warnings = []
    if "time" in axes:
        picks["time"] = _during(request, target)
    elif request.start is not None or request.end is not None:
        warnings.append(f"{shorten(request.dataset)} has no times, so the dates are not used.")
    # A box over the grid's seam takes two requests.
    columns = picks["longitude"]
    runs = np.split(columns, np.flatnonzero(np.abs(np.diff(columns)) > 1) + 1)
    parts = [target.with_name(f"part-{number}.nc") for number in range(len(runs))]
    filled = False
    for run, part in zip(runs, parts, strict=True):
        picks["longitude"] = run
        box = "".join(f"[{picks[name].min()}:1:{picks[name].max()}]" for name in axes)
        shape = tuple(len(picks[name]) for name in axes)
        caller.get().say(
            f"Asking {host_of(request.server)} for {' x '.join(map(str, shape))} cells."
        )
        download(request.url("griddap", "nc", ",".join(name + box for name in names)), part)
        filled |= _has_values(part, names, shape)
    if not filled:
        raise InputError(
            f"{shorten(request.dataset)} has no values near {write_position(request.position)}. "
            f"Is it on land? {ORDER}"
        )
    if len(parts) == 1:
        parts[0].replace(target)
    else:
        _join(parts, target)
    return warnings


def fetch_argo(request: Request, target: Path) -> list[str]:
    """Write the profiles around the position to a netCDF file. Gives warnings."""
    (north, east), (up, across) = request.position, request.reach
    east, end = float(wrap(east)), request.end or np.datetime64("now", "s")
    start = request.start if request.start is not None else end - _ARGO_YEARS * _YEAR
    limits = {
        "longitude": (f"{max(east - across, -180):.4f}", f"{min(east + across, 180):.4f}"),
        "latitude": (f"{north - up:.4f}", f"{north + up:.4f}"),
        "pres": ("0", "2100"),
        "time": (f"{start}Z", f"{end}Z"),
    }
    query = ",".join(_ARGO_COLUMNS)
    query += "".join(f"&{name}>={low}&{name}<={high}" for name, (low, high) in limits.items())
    caller.get().say(f"Asking {host_of(request.server)} for profiles from {start} to {end}.")
    try:
        download(request.url("tabledap", "nc", f'{query}&distinct()&orderBy("time,pres")'), target)
    except RefusedError as error:
        # An unknown dataset has the same status.
        if error.status != 404 or "no matching results" not in error.reason:
            raise
        raise InputError(
            f"No Argo float surfaced within {request.radius / 1e3:g} km of "
            f"{write_position(request.position)} in those dates. Try a larger --radius, or an "
            f"earlier --start. {ORDER}"
        ) from None
    return ["Floats beyond the date line are left out."] if abs(east) + across > 180 else []


def _text(url: str, scratch: Path) -> str:
    download(url, scratch, _LONGEST_TEXT)
    return scratch.read_text("latin-1")


def _structure(request: Request, scratch: Path) -> tuple[list[str], dict[str, int]]:
    """The variables to take, and the size of each axis, which all a dataset's variables share."""
    text = _text(request.url("griddap", "dds"), scratch)
    grids = dict(re.findall(r"ARRAY:\s*\w+ (\w+)((?:\[\w+ = \d{1,8}\])+);", text))
    if (
        not grids
        or not re.search(r"\} [^\s{}]+;\s*$", text[-500:])
        or text.count("{") != text.count("}")
    ):
        raise InputError(
            f"{host_of(request.server)} did not describe {shorten(request.dataset)} as an ERDDAP "
            "does. Check --server, which ends in /erddap."
        )
    for name in request.variables:
        if name not in grids:
            raise InputError(
                f"{shorten(request.dataset)} has no variable {shorten(name)}. {suggest(name, grids)}"
            )
    names = list(dict.fromkeys(request.variables or grids))
    return names, {name: int(size) for name, size in re.findall(r"(\w+) = (\d+)", grids[names[0]])}


def _axis(request: Request, name: str, scratch: Path) -> np.ndarray:
    cells = _text(request.url("griddap", "csv", name), scratch).splitlines()[2:]
    try:
        values = np.array(
            [cell.rstrip("Z") for cell in cells], "M8[s]" if name == "time" else float
        )
    except ValueError:
        values = np.array([])
    if not len(values) or np.isnan(values).any():
        raise InputError(f"{host_of(request.server)} sent a {name} axis that cannot be read.")
    return values


def _around(request: Request, scratch: Path) -> dict[str, np.ndarray]:
    """The indices of the rows and columns. Some servers count longitude from 0, so ask first."""
    north, east = (_axis(request, name, scratch) for name in ("latitude", "longitude"))
    picks = {}
    for name, axis, offsets, reach in (
        ("latitude", north, north - request.position[0], request.reach[0]),
        ("longitude", east, wrap(east - request.position[1]), request.reach[1]),
    ):
        if np.abs(offsets).min() > np.abs(np.diff(axis)).max(initial=1e-6):
            raise InputError(
                f"{write_position(request.position)} is outside {shorten(request.dataset)}, whose "
                f"{name}s run from {axis.min():g} to {axis.max():g}. {ORDER}"
            )
        picks[name] = cells_near(offsets, 0, reach)
    return picks


def _during(request: Request, scratch: Path) -> np.ndarray:
    """The indices of the times wanted: by default, the dataset's last year."""
    times = _axis(request, "time", scratch)
    end = times.max() if request.end is None else request.end
    after = times > end - _YEAR if request.start is None else times >= request.start
    if not len(chosen := np.flatnonzero(after & (times <= end))):
        raise InputError(
            f"{shorten(request.dataset)} has nothing in those dates; it runs from {times.min()} "
            f"to {times.max()}."
        )
    return chosen


def _has_values(path: Path, names: list[str], shape: tuple[int, ...]) -> bool:
    """Whether any cell is filled. A reply that is not what was asked for is an error."""
    with open_dataset(path) as dataset:
        if any(name not in dataset.variables or dataset[name].shape != shape for name in names):
            raise InputError(f"{path} does not hold the cells that were asked for. Fetch it again.")
        planes = (plane for name in names for plane in dataset[name])
        return any(np.ma.masked_invalid(plane).count() for plane in planes)


def _join(parts: list[Path], target: Path) -> None:
    import xarray as xr

    with interrupt_deferred():
        pieces = [xr.load_dataset(each, decode_cf=False) for each in parts]
        whole = xr.concat(pieces, "longitude", data_vars="minimal", join="exact")
        east = np.unwrap(whole.longitude.values, period=360)
        attributes = {k: v for k, v in whole.longitude.attrs.items() if "range" not in k}
        whole["longitude"] = ("longitude", east - 360 * (east.max() > 360), attributes)
        whole.attrs = {k: v for k, v in whole.attrs.items() if not re.search("_lon_m|Easting", k)}
        whole.to_netcdf(target)
