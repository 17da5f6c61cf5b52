"""A table's column or a netCDF variable: which quantity it is, and in what units."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from dataclasses import field as with_default

import gsw
import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import conversion
from otec_mdao.ocean.column import CONSERVATIVE, IN_SITU, POTENTIAL
from otec_mdao.ocean.samples import Log
from otec_mdao.tables.rows import split_heading, tidy_name

_WATER = r"(?:(?:sea_?)?water_?|sea_|ocean_|ctd_?|mean_|sample_)?"
_TEMPERATURE = r"(?:te?mp|temp[eé]rat(?:ure?|ura))"
# Each quantity's CF standard names, and then its usual names, the most trusted first. Those of
# eight characters are SeaDataNet's P01 codes, and those like t_20 are PMEL's EPIC codes.
_NAMES = {
    "temperature": (
        r"sea_water_temperature",
        rf"{_WATER}(?:in_?situ_)?{_TEMPERATURE}(?:_?in_?situ|_adjusted)?|t_an|t0?90c"
        r"|temp(?:pr|st|cc|cu|et|rt|[sp][69])\w\d|t_2[08]",
        r"sea_water_(?:potential|conservative)_temperature",
        rf"{_WATER}(?:p|pot|potential|cons|conservative)_?{_TEMPERATURE}|(?:big)?thetao?|potemp\w*|votemper"
        r"|potmcv0\d",
        r"t|t_mn|to|ct|pt|wtemp|temp(?:erature)?_?[01]",
    ),
    "salinity": (
        r"sea_water_(?:practical_)?salinity",
        rf"{_WATER}(?:practical_|p)?sal(?:t|inity|init[eé]|inidad)?(?:_adjusted)?|s_an|sal00"
        r"|psal(?:st|cc|cu|pr|bs|zz)\w\w|psltzz01|s_41",
        r"sea_water_(?:absolute|reference)_salinity",
        r"so?|sp|sa|s_mn|salnty|vosaline|absolute_salinity|salzgehalt",
    ),
    "depth": (
        r"depth",
        rf"{_WATER}depth|dep[ht]|depsm|adepzz01|dephpr01|dephcv01|profondeur|profundidad|tiefe",
        r"z|deptht|lev|altitude|height|elevation",
    ),
    "pressure": (
        r"sea_water_pressure_due_to_sea_water",
        r"(?:sea|gauge|relative)_?press?(?:ure)?|pres_rel",
        r"sea_water_pressure",
        rf"{_WATER}(?:press?|prs|pressure|pression)(?:_adjusted)?|prdm|pres(?:pr|ps)0\d|p",
        r"(?:abs|absolute|total)_?press?(?:ure)?|press?(?:ure)?_(?:abs|absolute)",
    ),
    "conductivity": (r"sea_water_electrical_conductivity", r"conductivity|cond|cndc"),
    "latitude": (r"latitude", r"lat|nav_lat|lat_rho"),
    "longitude": (r"longitude", r"long?|nav_lon|lon_rho"),
}
_PATTERNS = {role: [re.compile(each) for each in names] for role, names in _NAMES.items()}
_SUFFIX = re.compile(
    r"(.+?)(?:_in)?_(m|meters|metres|ft|feet|dbar|db|decibars?|psu|pss_78|ppt|"
    r"(?:deg(?:rees?)?_?)?(?:[cfknew]|celsius|fahrenheit|kelvin|north|east)|deg|degrees)"
)
_SCALES = (
    (r"fahrenheit|℉|(?<![a-z])(?:deg(?:rees?)?)?f(?![a-z])", "degF"),
    (r"kelvin|(?<![a-z])(?:deg(?:rees?)?)?k(?![a-z])", "K"),
    (
        r"celsius|celcius|centigrade|℃|(?<![a-z])(?:deg(?:rees?)?|o)?c(?![a-z])|its.?90|ip?ts.?68",
        "degC",
    ),
)
_IPTS_68 = 1.00024
_PRACTICAL_PER_ABSOLUTE = 35 / 35.16504
_ATMOSPHERE = 10.1325
"""In dbar."""
_MILLISIEMENS_PER_CM = (
    (r"s(/m| m-1)|siemens per met(er|re)", 10.0),
    (r"(ms|mmho)(/cm| cm-1)|millisiemens per centimet(er|re)", 1.0),
    (r"[uµμ]s(/cm| cm-1)|microsiemens per centimet(er|re)", 1e-3),
)
_NOT_OURS = re.compile(
    r"\w*(_sea_floor|air_)\w*|(sea_floor|grid|projection)_\w*|ocean_\w+_coordinate\w*"
)


@dataclass(frozen=True)
class Meanings:
    """What a field of flags says of its own values."""

    good: frozenset[str] = frozenset()
    estimated: frozenset[str] = frozenset()
    """Nominal or interpolated: good enough for a coordinate."""
    bad_bits: tuple[tuple[int, int], ...] = ()
    """Masks, each with the state of its bits that marks bad data."""
    words: Mapping[str, str] = with_default(default_factory=dict)


@dataclass(frozen=True)
class Field:
    """One named list of values, read only when asked for."""

    label: str
    """As the file spells it."""
    name: str
    units: str
    numbers: Callable[[], np.ndarray]
    text: Callable[[], np.ndarray]
    standard_name: str = ""
    long_name: str = ""
    meanings: Meanings | None = None
    """For a field of flags that says which of them are good."""
    ancillary: tuple[str, ...] = ()
    """The names of the fields that it says describe it, its flags among them."""
    is_numeric: bool = False
    """Stored as numbers, not as text."""


def split_name(name: str, units: str) -> tuple[str, str]:
    """A tidy name without a unit at its end, as in `depth_m`, and the units."""
    match = _SUFFIX.fullmatch(name)
    return (match[1], units or match[2]) if match and role_of(match[1]) else (name, units)


def role_of(name: str) -> str:
    """The quantity that a tidy name stands for; nothing if it is none of ours."""
    return next((role for role in _NAMES if _rank(role, name) is not None), "")


def find(fields: Iterable[Field], role: str) -> Field | None:
    """The field that is most surely this quantity. Of equals, the first."""
    ranked = []
    for each in fields:
        # A standard name is shared by a variable's errors and anomalies, so its own name counts too.
        ranks = [_rank(role, name) for name in (each.standard_name, each.name)]
        if ranks[0] is None and _NOT_OURS.fullmatch(each.standard_name):
            continue
        if ranks == [None, None] and split_heading(each.long_name)[0] in (
            role,
            f"potential_{role}",
        ):
            ranks[1] = 8
        if ranks != [None, None]:
            known = [rank for rank in ranks if rank is not None]
            ranked.append(
                ((min(known) // 2, -len(known), max(known), "adjusted" in each.name), each)
            )
    return min(ranked, key=lambda each: each[0])[1] if ranked else None


def temperature_kind(field: Field) -> str:
    """Whether a temperature is in situ, potential or conservative."""
    for words in (field.standard_name, tidy_name(field.long_name), field.name):
        if re.search(r"conservative|bigtheta|^ct$|^cons_?temp", words):
            return CONSERVATIVE
        if re.search(r"potential|theta|^pot|^p_?temp|^pt$|votemper", words):
            return POTENTIAL
        if words == "sea_water_temperature" and "potential" not in field.long_name.lower():
            break
    return IN_SITU


def to_kelvin(source: str, field: Field) -> Callable[[np.ndarray], np.ndarray]:
    """The conversion of a temperature's values. With no units, their size tells K from degC."""
    typed = field.units.lower()
    if not typed:
        return lambda values: np.where(
            (values > 200) & (values < 400), values, values + ZERO_CELSIUS
        )
    units = next((units for pattern, units in _SCALES if re.search(pattern, typed)), None)
    if units is None:
        raise InputError(
            f"{source}: {shorten(field.label)} is in '{shorten(field.units)}', which is not a unit of "
            "temperature; use degC, degF or K."
        )
    factor, offset = {"degC": (1.0, 0.0), "K": (1.0, -ZERO_CELSIUS), "degF": (1 / 1.8, -32 / 1.8)}[
        units
    ]
    scale = _IPTS_68 if "68" in typed or re.fullmatch(r"temp[sp]6\w\d", field.name) else 1.0
    return lambda values: (values * factor + offset) / scale + ZERO_CELSIUS


def to_vertical(source: str, field: Field, values: np.ndarray) -> tuple[np.ndarray, bool]:
    """Depth in m or pressure in dbar, positive downwards, and whether it is pressure."""
    typed = field.units.lower().rpartition(",")[2].strip()
    is_pressure = _rank("pressure", field.name) is not None or bool(
        re.search(r"pressure|^pres", field.standard_name)
    )
    is_absolute = is_pressure and bool(
        re.search(r"abs|total", f"{field.name} {typed}") or typed == "psia"
    )
    if re.match(r"d(eci)?[ _]?b(ar)?s?\b", typed):
        factor, is_pressure = 1.0, True
    elif not typed:
        factor = 1.0
    elif length := re.fullmatch(r"(m|met(?:er|re)s?)|ft|feet|foot", typed):
        # Some instruments head a column "pressure" though they have turned it into depth.
        factor, is_pressure, is_absolute = 1.0 if length[1] else 0.3048, False, False
    elif re.fullmatch(r"psi[ag]?", typed):
        factor, is_pressure = conversion("psi", "Pa")[0] / 1e4, True
    else:
        target, size = ("Pa", 1e4) if is_pressure else ("m", 1.0)
        try:
            factor = conversion(field.units.rpartition(",")[2].strip(), target)[0] / size
        except InputError as error:
            example = "dbar" if is_pressure else "m or ft"
            raise InputError(f"{source}: {shorten(field.label)}: {error}; use {example}.") from None
    # Heights count upwards from the surface. Fill values, which repeat, have one vote.
    distinct = np.unique(values[np.isfinite(values)])
    upwards = np.count_nonzero(distinct < 0) > np.count_nonzero(distinct > 0)
    with np.errstate(over="ignore"):
        return values * (
            -factor if upwards else factor
        ) - _ATMOSPHERE * is_absolute + 0.0, is_pressure


def to_practical_salinity(
    source: str, field: Field, log: Log
) -> Callable[[np.ndarray], np.ndarray]:
    """The conversion of a salinity's values: practical or absolute, or a mass fraction."""
    is_absolute = re.search(r"absolute|reference|^sa$", f"{field.standard_name}{field.name}")
    factor = _PRACTICAL_PER_ABSOLUTE if is_absolute else 1.0
    if not re.fullmatch(r"(?i)kg ?(/ ?kg|kg\^?-1)", field.units):
        return lambda values: values * factor
    log.warnings.append(
        f"{source}: {shorten(field.label)} is in {field.units}, so its values below 0.05 are "
        "multiplied by 1000. The sea's salinity is near 35."
    )
    return lambda values: np.where(values < 0.05, 1000 * values, values) * factor


def salinity_from(conductivity: Field, kelvin: np.ndarray, levels: np.ndarray) -> np.ndarray | None:
    """Practical salinity by PSS-78; None if the units are unknown. Metres will do for dbar here."""
    typed = conductivity.units.lower()
    for pattern, factor in _MILLISIEMENS_PER_CM:
        if re.fullmatch(pattern, typed):
            with np.errstate(all="ignore"):
                return gsw.SP_from_C(conductivity.numbers() * factor, kelvin - ZERO_CELSIUS, levels)
    return None


def _rank(role: str, name: str) -> int | None:
    return next((rank for rank, each in enumerate(_PATTERNS[role]) if each.fullmatch(name)), None)
