"""A download that leaves a whole, checked file or nothing."""

import os
import shlex
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.download.erddap import Request, fetch_argo, fetch_grid
from otec_mdao.ocean.download.transport import host_of
from otec_mdao.ocean.formats import read_file
from otec_mdao.ocean.formats.netcdf import open_dataset
from otec_mdao.ocean.geodesy import wrap
from otec_mdao.ocean.position import ORDER, write_position
from otec_mdao.ocean.samples import Samples
from otec_mdao.ocean.seabed.relief import read_relief


def _check_bathymetry(request: Request, path: Path) -> None:
    if not (read_relief(path, request.position, request.radius).depth > 0).any():
        raise InputError(
            f"There is only land within {request.radius / 1e3:g} km of "
            f"{write_position(request.position)}. {ORDER}"
        )


def _check_argo(request: Request, path: Path) -> None:
    with open_dataset(path):
        pass
    with read_file(path) as content:
        if not isinstance(content, Samples) or not content.casts:
            raise InputError(f"{path} holds no profiles. Check --dataset.")


@dataclass(frozen=True)
class Kind:
    """What can be fetched, with its defaults."""

    server: str
    dataset: str | None
    radius: float
    use: str
    """The case key that takes the file."""
    get: Callable[[Request, Path], list[str]]
    check: Callable[[Request, Path], None] | None = None


_COASTWATCH = "https://coastwatch.pfeg.noaa.gov/erddap"
KINDS = {
    "bathymetry": Kind(
        _COASTWATCH, "ETOPO_2022_v1_15s", 50e3, "site.bathymetry", fetch_grid, _check_bathymetry
    ),
    "argo": Kind(
        "https://erddap.ifremer.fr/erddap",
        "ArgoFloats",
        100e3,
        "site.profile",
        fetch_argo,
        _check_argo,
    ),
    "grid": Kind(_COASTWATCH, None, 25e3, "site.profile", fetch_grid),
}
COPERNICUS = "cmems_mod_glo_phy_my_0.083deg_P1D-m"


def fetch(kind: Kind, request: Request, out: Path) -> list[str]:
    """Download to `out`, which must be new. Gives warnings."""
    _check_new(out)
    try:
        folder = tempfile.TemporaryDirectory(prefix=".fetching-", dir=out.parent)
    except OSError as error:
        raise InputError(f"cannot write {out}: {error.strerror}. Choose another --out.") from None
    with folder:
        draft = Path(folder.name, "reply.nc").resolve()
        try:
            warnings = kind.get(request, draft)
            if kind.check:
                kind.check(request, draft)
        except InputError as error:
            message = str(error)
            for each in draft.parent.iterdir():
                message = message.replace(str(each), f"The reply of {host_of(request.server)}")
            raise InputError(f"{message} Nothing was saved.") from None
        _check_new(out)
        draft.rename(out)
    return warnings


def _check_new(out: Path) -> None:
    if os.path.lexists(out):
        raise InputError(f"{out} exists, and is never overwritten. Choose another --out.")


def copernicus_command(request: Request, out: Path) -> str:
    """The command of Copernicus Marine's own program, which needs an account with them."""
    (north, east), (up, across) = request.position, request.reach
    east = float(wrap(east))
    options: list[tuple[str, object]] = [("dataset-id", request.dataset)]
    options += [("variable", name) for name in request.variables or ("thetao", "so")]
    for name, low, high in (
        ("longitude", east - across, east + across),
        ("latitude", north - up, north + up),
        ("depth", 0, 2000),
    ):
        options += [(f"minimum-{name}", round(low, 3)), (f"maximum-{name}", round(high, 3))]
    dates = (("start-datetime", request.start), ("end-datetime", request.end))
    options += [(name, date) for name, date in dates if isinstance(date, np.datetime64)]
    options += [("output-directory", out.parent), ("output-filename", out.name)]
    words = [word for name, value in options for word in (f"--{name}", str(value))]
    return shlex.join(["copernicusmarine", "subset", *words])
