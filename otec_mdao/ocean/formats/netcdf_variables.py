"""A netCDF variable's values: unpacked numbers, text, or times."""

import re
import warnings
from typing import Any

import cftime
import netCDF4
import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.fields import Field
from otec_mdao.ocean.formats.flags import meanings_of
from otec_mdao.ocean.samples import NO_TIME
from otec_mdao.tables.dates import NO_YEAR, elapsed_unit, from_elapsed
from otec_mdao.tables.rows import tidy_name

_SINCE = re.compile(r"(?i) *([a-z]+) +since +(-?\d{1,4})-(\d\d?)\b.*")
_JULIAN_DAY_1970 = 2440588
"""The days from 1 January 4713 BC to 1 January 1970."""
_OUR_CALENDAR = ("standard", "gregorian", "proleptic_gregorian")
_MADE_UP_DAYS = {"360_day": 360, "all_leap": 366, "366_day": 366}
"""Calendars with dates that ours lacks, and the days in their year."""


def as_field(variable: Any) -> Field:
    """A variable with all that its attributes say of it."""
    units, standard_name = (attribute(variable, name) for name in ("units", "standard_name"))
    # SeaDataNet's code says what a variable is, as a standard name does.
    standard_name = (
        standard_name or attribute(variable, "sdn_parameter_urn").rpartition(":")[2].lower()
    )
    if direction := re.fullmatch(r"(?i)degrees?_?(?:(n|north)|e|east)", units):
        standard_name = standard_name or ("latitude" if direction[1] else "longitude")
    elif variable.dimensions == (variable.name,) and not standard_name:
        is_vertical = attribute(variable, "positive") or attribute(variable, "axis") == "Z"
        standard_name = "depth" if is_vertical and units else ""
    # The World Ocean Database defines its flags once, in a variable of their own.
    definitions = variable.group().variables.get(attribute(variable, "flag_definitions"), variable)
    codes, masks = (
        re.findall(
            r"-?\d{1,18}(?=\.0\b|\b)(?<!\.0)",
            str(np.ravel(getattr(definitions, name, [])).tolist()),
        )
        for name in ("flag_values", "flag_masks")
    )
    masks = masks if is_numeric(variable) else []
    return Field(
        variable.name,
        tidy_name(variable.name),
        units,
        lambda: numbers(variable),
        lambda: text(variable, variable.ndim),
        standard_name,
        attribute(variable, "long_name"),
        meanings_of(codes, list(map(int, masks)), attribute(definitions, "flag_meanings")),
        tuple(map(tidy_name, re.split(r"[ ,]+", attribute(variable, "ancillary_variables")))),
        is_numeric(variable),
    )


def attribute(variable: Any, name: str) -> str:
    """An attribute as text; nothing if it is absent."""
    return str(variable.getncattr(name)).strip() if name in variable.ncattrs() else ""


def is_numeric(variable: Any) -> bool:
    """Whether a variable holds plain numbers."""
    return isinstance(variable.datatype, np.dtype) and variable.datatype.kind in "iuf"


def numbers(variable: Any, index: Any = ...) -> np.ndarray:
    """Unpacked values, with NaN for fill values and those outside the stated valid range."""
    # An axis's valid range is often rounded, or left over from before a subset was cut.
    is_axis = variable.dimensions == (variable.name,)
    # A packed variable's range should be packed too. One that is not would mask nearly all of it.
    has_wrong_range = (
        variable.dtype.kind in "iu"
        and "scale_factor" in variable.ncattrs()
        and any(
            np.asarray(getattr(variable, name, 0)).dtype.kind == "f"
            for name in ("valid_min", "valid_max", "valid_range")
        )
    )
    variable.set_auto_mask(not (is_axis or has_wrong_range))
    with np.errstate(all="ignore"):  # a signalling NaN
        found = np.ma.filled(np.ma.asarray(_read(variable, index), dtype=float), np.nan) + 0.0
    if has_wrong_range:
        variable.set_auto_scale(False)
        stored = _read(variable, index)
        variable.set_auto_scale(True)
        for name in ("_FillValue", "missing_value"):
            found = np.where(np.isin(stored, getattr(variable, name, [])), np.nan, found)
    return np.asarray(found)


def text(variable: Any, rank: int, index: Any = ...) -> np.ndarray:
    """Values as text, with `rank` dimensions. Characters along one more make words."""
    if is_numeric(variable):
        distinct, which = np.unique(values := numbers(variable, index), return_inverse=True)
        return np.array([f"{each:.10g}".replace("nan", "") for each in distinct])[which].reshape(
            values.shape
        )
    variable.set_auto_chartostring(False)
    values = np.asarray(np.ma.getdata(_read(variable, index)))
    if values.dtype.kind != "S":
        return values.astype("U40")
    if values.ndim > rank:
        values = np.ascontiguousarray(values[..., :40])
        values = values.view(f"S{values.shape[-1]}")[..., 0]
    return np.char.decode(values, "latin-1")


def is_time(variable: Any) -> bool:
    """Whether a variable counts from a date."""
    return is_numeric(variable) and bool(_SINCE.fullmatch(attribute(variable, "units")))


def times(variable: Any) -> tuple[np.ndarray, bool]:
    """A variable's times, and whether they are a climatology's, which are then dated in one year."""
    units, values = attribute(variable, "units"), _within_cells(variable)
    counts, which = np.unique(values, return_inverse=True)
    since = _SINCE.fullmatch(units)
    assert since
    unit, year, month = since[1].lower().removesuffix("s"), int(since[2]), int(since[3])
    typical = "climatology" in variable.ncattrs()
    if year in (-4713, -4712) and (size := elapsed_unit(unit)):
        # Julian days. SeaDataNet's start at midnight, and astronomers' at noon.
        noon = 43200 * bool(re.search(r"[T ]12:00", units))
        elapsed = counts * size[0] + noon - _JULIAN_DAY_1970 * 86400
        dates = from_elapsed(elapsed, 1, np.datetime64("1970-01-01", "s"))
    elif unit in ("month", "year"):
        # No calendar library reads these, since months differ in length.
        months = np.where(np.abs(counts) < 1e5, counts, np.nan) * (12 if unit == "year" else 1)
        whole = np.floor(np.nan_to_num(months))
        starts = (whole + (year - 1970) * 12 + month - 1).astype(np.int64).view("datetime64[M]")
        dates = from_elapsed(months - whole, 28 * 86400, starts.astype("datetime64[s]"))
        typical |= unit == "month" and bool(np.all(np.abs(counts) <= 12))
    elif year <= 1 and (size := elapsed_unit(unit)) and np.all(np.abs(counts) * size[0] < 3.2e7):
        dates, typical = from_elapsed(counts, *size), True
    else:
        dates = _calendar_dates(
            counts, units, attribute(variable, "calendar").lower() or "standard"
        )
    if typical:
        months = dates.astype("datetime64[M]")
        moved = np.datetime64(f"{NO_YEAR}-01") + (months - dates.astype("datetime64[Y]"))
        dates = moved.astype("datetime64[s]") + (dates - months)
    return dates[which].reshape(values.shape), typical


def _within_cells(variable: Any) -> np.ndarray:
    """A time's counts. Models that date a mean by the end of its span get the middle of it."""
    counts = numbers(variable)
    bounds = variable.group().variables.get(attribute(variable, "bounds"))
    if bounds is None or not is_numeric(bounds) or bounds.shape != (*counts.shape, 2):
        return counts
    ends = numbers(bounds)
    return ends.mean(axis=-1) if np.array_equal(ends[..., 1], counts) else counts


def _calendar_dates(counts: np.ndarray, units: str, calendar: str) -> np.ndarray:
    dates, known = np.full(len(counts), NO_TIME), np.isfinite(counts)
    size = elapsed_unit(units.split()[0])
    if size and calendar in _OUR_CALENDAR and np.count_nonzero(known) > 1:
        # Since 1582 these days are NumPy's, so one date gives all, and a long record is read quickly.
        whole = np.floor(counts[known].min())
        first = _calendar_dates(np.array([whole]), units, calendar)[0]
        if first > np.datetime64("1583"):
            return from_elapsed(counts - whole, size[0], first)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = cftime.num2date(counts[known], units, calendar)
    except (ValueError, OverflowError, TypeError):
        return dates
    months = np.array([(x.year - 1970) * 12 + x.month - 1 for x in found], "datetime64[M]")
    clocks = [x - x.replace(hour=0, minute=0, second=0, microsecond=0) for x in found]
    seconds = np.array([each.total_seconds() for each in clocks])
    if (days := _MADE_UP_DAYS.get(calendar)) and len(found) > 1 and min(np.diff(found)).days < 28:
        # Some of these days are in no real year, so each takes the same share of a real one.
        starts = months.astype("datetime64[Y]")
        share = (np.array([x.dayofyr - 1 for x in found]) + np.floor(seconds) / 86400) / days
        seconds = share * ((starts + 1) - starts.astype("datetime64[s]")).astype(float)
    else:
        starts, seconds = months, seconds + [86400 * (x.day - 1) for x in found]
    dates[known] = from_elapsed(seconds, 1, starts.astype("datetime64[s]"))
    return dates


def _read(variable: "netCDF4.Variable[Any]", index: Any) -> Any:
    try:
        with warnings.catch_warnings():
            # It warns of a valid range in another type, which is then not used.
            warnings.simplefilter("ignore")
            return variable[index]
    except (OSError, RuntimeError, ValueError, TypeError, IndexError):
        raise InputError(
            f"{variable.group().filepath()} is truncated or damaged: {variable.name} cannot be read. "
            "Fetch the whole file."
        ) from None
