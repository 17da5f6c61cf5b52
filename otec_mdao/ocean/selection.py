"""Which of a file's casts are wanted: by position, by station, by time."""

from dataclasses import dataclass, replace

import numpy as np

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.ocean.geodesy import Position, centre, distance, is_known
from otec_mdao.ocean.position import ORDER, write_position
from otec_mdao.ocean.samples import Cast, Samples

STATION_REACH = 100e3
"""A station further than this [m] from the position asked for is refused."""


@dataclass(frozen=True)
class Selection:
    """What to take from an ocean file. By default, all of it."""

    position: Position | None = None
    station: str | None = None
    start: np.datetime64 | None = None
    end: np.datetime64 | None = None
    """The last second that is wanted."""
    columns: tuple[str, ...] = ()
    """A table's headings, in place of its own."""

    def in_span(self, source: str, times: np.ndarray | None) -> np.ndarray | slice:
        """An index of the times from `start` to `end`. That there are none is an error."""
        if self.start is None and self.end is None:
            return slice(None)
        if times is None or np.isnat(times).all():
            raise InputError(f"{source} has no dates, so site.start and site.end cannot apply.")
        known = times[~np.isnat(times)]
        first = known.min() if self.start is None else self.start
        last = known.max() if self.end is None else self.end
        chosen = np.flatnonzero((times >= first) & (times <= last))
        if not len(chosen):
            raise InputError(
                f"{source} has nothing between site.start and site.end; "
                f"its dates run from {known.min()} to {known.max()}."
            )
        return chosen


def select_casts(source: str, samples: Samples, selection: Selection, series: bool) -> list[Cast]:
    """The casts wanted. For a `series`, a position keeps all of a float's record within reach."""
    casts, log = samples.casts, samples.log
    if selection.station is not None:
        casts = [each for each in casts if _same_station(each.station, selection.station)]
        if not casts:
            raise InputError(
                f"{source} has no station {shorten(selection.station)}. "
                f"Its stations: {list_stations(samples.casts) or 'none is named'}."
            )
    chosen = selection.in_span(source, np.array([each.time for each in casts]))
    casts = [casts[place] for place in np.arange(len(casts))[chosen]]
    if selection.position:
        casts = _near(source, samples, casts, selection.position, series and samples.drifting)
    log.drop("profiles not selected", np.ones(len(samples.casts) - len(casts)))
    return casts


def list_stations(casts: list[Cast]) -> str:
    """The first few stations' names."""
    names = [shorten(name, 30) for name in dict.fromkeys(each.station for each in casts) if name]
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def spread(casts: list[Cast]) -> float:
    """How far [m] the furthest cast is from their centre."""
    known = np.array([x for x in _positions(casts, (0.0, 0.0)) if is_known(x)])
    return float(distance(centre(map(tuple, known)), *known.T).max()) if len(known) else 0.0


def _positions(casts: list[Cast], assumed: Position) -> list[Position]:
    """The casts' positions. A section that gives one coordinate has the other of `assumed`."""
    stated = np.array([each.position for each in casts]).reshape(-1, 2)
    if (absent := np.isnan(stated).all(axis=0)).sum() == 1:
        stated[:, absent] = np.array(assumed)[absent]
    return [(north, east) for north, east in stated.tolist()]


def _same_station(name: str, typed: str) -> bool:
    first, second = (each.strip().lower().lstrip("0") for each in (name, typed))
    return bool(name) and first == second


def _near(
    source: str, samples: Samples, casts: list[Cast], position: Position, all_in_reach: bool
) -> list[Cast]:
    filled = _positions(casts, position)
    if any(map(is_known, filled)) and not any(is_known(each.position) for each in casts):
        samples.log.assumed.append(
            "The file gives only latitudes or only longitudes: the other is taken as that asked for."
        )
        casts = [replace(each, position=x) for each, x in zip(casts, filled, strict=True)]
    placed = [each for each in casts if is_known(each.position)]
    if not placed:
        if len({each.station for each in casts}) > 1:
            raise InputError(f"{source} gives no positions; choose a station with site.station.")
        samples.log.assumed.append("The file gives no position: the one asked for is assumed.")
        return casts
    wet = [each for each in placed if not np.isnan(samples.temperature[each.rows]).all()] or placed
    away = distance(position, *np.array([each.position for each in wet]).T)
    nearest = wet[int(np.argmin(away))]
    if away.min() > STATION_REACH:
        raise InputError(
            f"{source} has no profile near {write_position(position)}: the nearest, at "
            f"{write_position(nearest.position)}, is {away.min() / 1e3:,.0f} km away, and the limit is "
            f"{STATION_REACH / 1e3:g} km. {ORDER}"
        )
    samples.log.used.append(f"the station nearest the position, {away.min() / 1e3:.1f} km from it")
    if all_in_reach:
        return [each for each, far in zip(wet, away > STATION_REACH, strict=True) if not far]
    # Visits to one station are never at quite the same spot.
    apart = distance(nearest.position, *np.array([each.position for each in wet]).T)
    named = nearest.station and not samples.drifting
    return [
        each
        for each, gap in zip(wet, apart, strict=True)
        if gap < 100 or (named and each.station == nearest.station and gap < 20e3)
    ]
