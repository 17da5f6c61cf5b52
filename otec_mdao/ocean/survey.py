"""An ocean file or a built-in site, as the profiles that were asked for."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean import builtin, column, screening
from otec_mdao.ocean.atlas import is_atlas
from otec_mdao.ocean.formats import read_file
from otec_mdao.ocean.formats.lattice import Lattice
from otec_mdao.ocean.geodesy import is_known
from otec_mdao.ocean.grid_point import point_samples
from otec_mdao.ocean.position import how_to_place
from otec_mdao.ocean.profile import Profile, make_profile
from otec_mdao.ocean.samples import Log, Samples
from otec_mdao.ocean.selection import (
    Selection,
    list_stations,
    select_casts,
    spread,
)
from otec_mdao.tables.table import Table

Source = Path | str
"""A file, or the name of a built-in site or of the atlas."""

_ONE_SITE = 300e3
"""Profiles further than this [m] from their centre are not of one site."""


@dataclass(frozen=True)
class Survey:
    """The profiles taken from one source."""

    source: str
    format: str
    profiles: list[Profile]
    log: Log
    drifting: bool = False
    climatology: bool = False
    advice: str = ""
    """Where else in the source there is deeper water."""


def read_source(
    source: Source, selection: Selection, cold_depth: float, series: bool = False
) -> Survey | Table:
    """The profiles wanted; or the table, if the file is a series of the two temperatures."""
    name, advice = str(source), ""
    if is_atlas(source):
        from otec_mdao.ocean.atlas.point import atlas_samples

        samples, advice = atlas_samples(selection, cold_depth)
        return _survey(name, samples, replace(selection, position=None), series, advice)
    if isinstance(source, str) and not Path(source).is_file() and builtin.site_name(source):
        if selection.columns:
            raise InputError(
                f"site.columns names a table's columns, and {source} is a built-in site."
            )
        name, samples = builtin.site_name(source), builtin.site_samples(source)
        return _survey(name, samples, selection, series)
    with read_file(Path(source), selection.columns) as content:
        if isinstance(content, Table):
            return content
        if isinstance(content, Lattice):
            content, advice = point_samples(name, content, selection, cold_depth)
            selection = Selection(station=selection.station)
    return _survey(name, content, selection, series, advice)


def _survey(
    source: str, samples: Samples, selection: Selection, series: bool, advice: str = ""
) -> Survey:
    screening.check_scale(source, samples.temperature)
    casts, log = select_casts(source, samples, selection, series), samples.log
    if samples.collected and len(casts) > 1 and not all(is_known(each.position) for each in casts):
        raise InputError(
            f"{source} has casts with no position, so they may not be one site. Choose one with "
            f"site.station ({list_stations(casts)})."
        )
    if (apart := spread(casts)) > _ONE_SITE:
        message = f"{source}: its profiles lie up to {apart / 1e3:,.0f} km from their centre"
        if not samples.drifting:
            stations = list_stations(casts)
            by_name = f", or with site.station ({stations})" if stations else ""
            raise InputError(
                f"{message}, so they are not one site. Choose with {how_to_place()}{by_name}."
            )
        log.warnings.append(f"{message}. Narrow them with site.start and site.end, or a position.")
    known = [each.position[0] for each in casts if math.isfinite(each.position[0])]
    latitude = float(np.mean(known)) if known else column.USUAL_LATITUDE
    if not known and selection.position:
        latitude = selection.position[0]
    elif not known and samples.is_pressure:
        log.assumed.append(f"Pressure became depth at an assumed latitude of {latitude:g} degrees.")
    profiles = [make_profile(samples, cast, latitude, log) for cast in casts]
    return Survey(
        source, samples.format, profiles, log, samples.drifting, samples.climatology, advice
    )
