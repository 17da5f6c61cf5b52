"""Any source of profiles: the atlas, an ocean file or a built-in site."""

from dataclasses import replace

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.atlas import NAME, is_atlas
from otec_mdao.ocean.selection import Selection
from otec_mdao.ocean.survey import Source, Survey, _survey, read_source
from otec_mdao.tables.table import Table


def read_any(
    source: Source, selection: Selection, cold_depth: float, series: bool = False
) -> Survey | Table:
    """As `read_source`, for the atlas too."""
    if not is_atlas(source):
        return read_source(source, selection, cold_depth, series)
    if selection.columns:
        raise InputError("the atlas is no table, so site.columns cannot apply.")
    from otec_mdao.ocean.atlas.point import atlas_samples

    samples, advice = atlas_samples(selection, cold_depth)
    return _survey(NAME, samples, replace(selection, position=None), series, advice)
