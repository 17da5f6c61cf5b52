"""Which rows of a file belong to one cast, and where and when it was taken."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats import flags
from otec_mdao.ocean.formats.fields import (
    Field,
    find,
)
from otec_mdao.ocean.position import wrap
from otec_mdao.ocean.samples import MAX_CASTS, Cast

STATIONS = (
    "station",
    "stnnbr",
    "station_id",
    "station_name",
    "station_number",
    "stn",
    "sta",
    "site",
    "location",
)
CASTS = ("profile", "profile_id", "cast", "castno", "cast_number", "cycle_number", "cycle")
CRUISES = ("expocode", "cruise", "platform_number", "direction")


def is_bad(fields: Mapping[str, Field], *names: str) -> np.ndarray | np.bool_:
    """Where a position's or a time's flag rejects it. An estimated one will do."""
    marks = next((fields[name] for name in names if name in fields), None)
    return flags.rejected(marks and replace(marks, good_flags=None), flags.UNSTATED | set("578"))


def group_rows(keys: list[np.ndarray], count: int) -> np.ndarray:
    """A number for each row, the same where all the keys are."""
    group = np.zeros(count, np.int64)
    for key in keys:
        codes = np.unique(key, return_inverse=True)[1]
        group = np.unique(group * (codes.max() + 1) + codes, return_inverse=True)[1]
    return group


def find_casts(
    source: str,
    fields: Mapping[str, Field],
    listed: list[Field],
    times: np.ndarray | None,
    levels: np.ndarray,
    own: Cast,
    is_argo: bool,
) -> list[Cast]:
    """The casts, in the order in which they start. `own` gives what the rows do not."""
    count = len(levels)
    named = {
        name: np.char.strip(fields[name].text())
        for name in (*STATIONS, *CASTS, *CRUISES)
        if name in fields
    }
    for name, values in named.items():
        # People, and ODV, name a station on its first row only.
        named[name] = _fill_down(values, values == "")
    north, east = (
        each.numbers() if (each := find(listed, role)) else np.full(count, known)
        for role, known in zip(("latitude", "longitude"), own.position, strict=True)
    )
    lost = is_bad(fields, "position_qc") | (np.abs(north) > 90) | (np.abs(east) > 720)
    north, east = np.where(lost, np.nan, north), wrap(np.where(lost, np.nan, east))
    times = np.full(count, own.time) if times is None else times
    keys = list(named.values())
    group = group_rows(keys, count)
    # Times and positions tell casts apart, unless they change from sample to sample of one cast,
    # or are those of the shallow and the deep bottles of one station.
    for more in [] if "stnnbr" in named else ([times, north, east], [north, east], [times]):
        if not np.isnan(more[0]).all():
            finer = group_rows([group, *(_fill_down(x, np.isnan(x)) for x in more)], count)
            extent = np.zeros((2, finer.max() + 1)) + np.array([[np.inf], [-np.inf]])
            np.fmin.at(extent[0], finer, levels)
            np.fmax.at(extent[1], finer, levels)
            spans = (extent[1] - extent[0])[extent[1] >= extent[0]]
            if len(spans) and np.median(spans) > 0.1 * (extent[1].max() - extent[0].min()):
                group = finer
                break
    if group.max() >= MAX_CASTS:
        raise InputError(f"{source} has more than the limit of {MAX_CASTS:,} profiles.")
    order = np.argsort(group, kind="stable")
    labels = next(
        (named[name] for name in ("cycle_number",) * is_argo + STATIONS + CASTS if name in named),
        None,
    )
    casts = []
    for rows in sorted(
        np.split(order, np.flatnonzero(np.diff(group[order])) + 1), key=lambda rows: rows[0]
    ):
        placed, dated = (
            rows[np.argmin(np.isnan(north[rows]))],
            rows[np.argmin(np.isnat(times[rows]))],
        )
        label = own.station if labels is None else str(labels[rows[0]])
        descending = "direction" in named and named["direction"][rows[0]] == "D"
        position = float(north[placed]), float(east[placed])
        casts.append(Cast(rows, position, times[dated], label + "D" * bool(descending)))
    return casts


def _fill_down(values: np.ndarray, missing: np.ndarray) -> np.ndarray:
    return values[np.maximum.accumulate(np.where(missing, 0, np.arange(len(values))))]
