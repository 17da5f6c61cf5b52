"""A netCDF variable's values: unpacked numbers, text, or times."""

import re
import warnings
from typing import Any

import cftime
import netCDF4
import numpy as np

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.formats.fields import Field
from otec_mdao.ocean.formats.flags import good_by_meaning
from otec_mdao.ocean.samples import NO_TIME
from otec_mdao.tables.dates import NO_YEAR, elapsed_unit, from_elapsed
from otec_mdao.tables.rows import tidy_name

_SINCE = re.compile(r"(?i) *([a-z]+) +since +(\d{1,4})-(\d\d?)\b.*")


def as_field(variable: Any) -> Field:
    """A variable with all that its attributes say of it."""
    units, standard_name = (attribute(variable, name) for name in ("units", "standard_name"))
    if direction := re.fullmatch(r"(?i)degrees?_?(?:(n|north)|e|east)", units):
        standard_name = standard_name or ("latitude" if direction[1] else "longitude")
    elif variable.dimensions == (variable.name,) and not standard_name:
        is_vertical = attribute(variable, "positive") or attribute(variable, "axis") == "Z"
        standard_name = "depth" if is_vertical and units else ""
    codes = np.atleast_1d(getattr(variable, "flag_values", [])).tolist()
    return Field(
        variable.name,
        tidy_name(variable.name),
        units,
        lambda: numbers(variable),
        lambda: text(variable, variable.ndim),
        standard_name,
        attribute(variable, "long_name"),
        good_by_meaning(re.findall(r"-?\d+", str(codes)), attribute(variable, "flag_meanings")),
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
    variable.set_auto_mask(variable.dimensions != (variable.name,))
    with np.errstate(invalid="ignore"):  # a signalling NaN
        return np.ma.filled(np.ma.asarray(_read(variable, index), dtype=float), np.nan) + 0.0


def text(variable: Any, rank: int) -> np.ndarray:
    """Values as text, with `rank` dimensions. Characters along one more make words."""
    if is_numeric(variable):
        distinct, which = np.unique(values := numbers(variable), return_inverse=True)
        return np.array([f"{each:.10g}".replace("nan", "") for each in distinct])[which].reshape(
            values.shape
        )
    variable.set_auto_chartostring(False)
    values = np.asarray(np.ma.getdata(_read(variable, ...)))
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
    units, values = attribute(variable, "units"), numbers(variable)
    counts, which = np.unique(values, return_inverse=True)
    since = _SINCE.fullmatch(units)
    assert since
    unit, year, month = since[1].lower().removesuffix("s"), int(since[2]), int(since[3])
    typical = "climatology" in variable.ncattrs()
    if unit in ("month", "year"):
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


def typical_months() -> np.ndarray:
    """The middles of twelve months, for an axis that only counts them."""
    return (np.datetime64(f"{NO_YEAR}-01") + np.arange(12)).astype("datetime64[s]") + 14 * 86400


def _calendar_dates(counts: np.ndarray, units: str, calendar: str) -> np.ndarray:
    dates, known = np.full(len(counts), NO_TIME), np.isfinite(counts)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = cftime.num2date(counts[known], units, calendar)
    except (ValueError, OverflowError, TypeError):
        return dates
    months = np.array([(each.year - 1970) * 12 + each.month - 1 for each in found], np.int64)
    seconds = [
        round(
            (each.day - 1) * 86400
            + each.hour * 3600
            + each.minute * 60
            + each.second
            + each.microsecond / 1e6
        )
        for each in found
    ]
    dates[known] = months.view("datetime64[M]").astype("datetime64[s]") + np.array(
        seconds, "timedelta64[s]"
    )
    return dates


def _read(variable: "netCDF4.Variable[Any]", index: Any) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore"
            )  # of a valid range in another type, which is then not used
            return variable[index]
    except (OSError, RuntimeError, ValueError, TypeError, IndexError):
        raise InputError(
            f"{variable.group().filepath()} is truncated or damaged: {variable.name} cannot be read. "
            "Fetch the whole file."
        ) from None
