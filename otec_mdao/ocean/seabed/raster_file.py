"""A local raster, opened so that GDAL can reach no address.

Some of GDAL's drivers fetch what a file names. So a tile is opened with its own driver alone, and
GDAL is kept from the files beside it that it would open with any: .aux, .ovr and .msk.
"""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import MaskFlags
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.seabed.tile import tile_format

CACHE = 128_000_000
"""The bytes of decoded blocks that GDAL may keep."""

Mask = Callable[..., np.ndarray] | None
"""Takes a `window`, and gives 0 for each cell that has no value."""


@contextmanager
def open_raster(path: Path, driver: str) -> Iterator[tuple[Any, Mask]]:
    """The dataset, and its mask if it has one. Never ask the dataset for a mask or an overview."""
    stems = (path, path.with_suffix(""))
    has_aux = any(os.path.lexists(f"{stem}.{end}") for stem in stems for end in ("aux", "AUX"))
    # With its type given, a grid of text is not searched from end to end for a decimal point.
    settings = {
        "GDAL_CACHEMAX": CACHE,
        "GDAL_PAM_ENABLED": not has_aux,
        "AAIGRID_DATATYPE": "Float64",
    }
    with rasterio.Env(**settings), ExitStack() as files:
        with naming_damage(path):
            opened = _open(path, driver, files), _mask(path, driver, files)
        yield opened


def _open(path: Path, driver: str, files: ExitStack) -> Any:
    # An absolute path is no URL, and the dot keeps it from being one of GDAL's virtual ones.
    name = os.path.abspath(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        return files.enter_context(
            rasterio.open(f"/.{name}" if name.startswith("/vsi") else name, driver=driver)
        )


def _mask(path: Path, driver: str, files: ExitStack) -> Mask:
    with rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED=False):
        if os.path.isfile(beside := Path(f"{path}.msk")):
            if tile_format(beside) != "GTiff":
                raise InputError(f"{beside} is not a TIFF, so it cannot be the mask of {path}.")
            return partial(_open(beside, "GTiff", files).read, 1)
        if driver != "GTiff":
            return None
        alone = _open(path, driver, files)
        # GDAL would open that file, or address, on its way to the mask.
        if alone.tags(ns="OVERVIEWS"):
            raise InputError(
                f"{path} names another file for its overviews, which is never opened. Save the "
                "tile again without them."
            )
        is_masked = MaskFlags.per_dataset in alone.mask_flag_enums[0]
        return partial(alone.read_masks, 1) if is_masked else None


@contextmanager
def naming_damage(path: Path) -> Iterator[None]:
    """Turn GDAL's errors into ours."""
    try:
        yield
    except (RasterioError, CRSError, UnicodeError):
        raise InputError(f"{path} is truncated or damaged. Fetch it again.") from None
