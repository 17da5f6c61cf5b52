"""A column's text as times, in the spellings that people and spreadsheets use."""

import datetime
import re
from functools import lru_cache

import numpy as np

from otec_mdao.core.errors import InputError, shorten

NO_YEAR = 2001
"""The year given to times that have none, such as a climatology's months."""
MID_MONTHS = np.array([f"{NO_YEAR}-{month:02}-15" for month in range(1, 13)], "datetime64[s]")
"""The times of a monthly climatology."""

MONTHS: tuple[str, ...] = ("january", "february", "march", "april", "may", "june", "july", "august")
MONTHS += ("september", "october", "november", "december")
_NOT_A_TIME = np.iinfo(np.int64).min
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_ISO = re.compile(r"(?:[12]\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?\n)++")
_CLOCK_START = re.compile(r"(?i)(?:[\s,_]|(?<=\d)T)(?=\d\d?:\d\d|\d\d? ?[ap]m$|\d{6}Z?$)|(?<=\d)T")
_CLOCK = re.compile(
    r"(?i)(\d\d?)(?::?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?)? ?"
    r"(?:Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?"
)
_THREE_NUMBERS = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_SECONDS = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600}
_SECONDS |= {"hour": 3600, "d": 86400, "day": 86400}
# The abbreviations that name one zone. AST, CST, IST and PST each name several.
_ZONES = {"HST": -10, "TAHT": -10, "PDT": -7, "EST": -5, "EDT": -4, "CET": 1, "CEST": 2, "RET": 4}
_ZONES |= {"MVT": 5, "WIB": 7, "PHT": 8, "SGT": 8, "MYT": 8, "JST": 9, "KST": 9, "CHST": 10}
_ZONES |= {"AEST": 10, "AEDT": 11, "FJT": 12, "NZST": 12, "NZDT": 13}
_ZONE_NAME = re.compile(rf"(?i)\b(?:{'|'.join(_ZONES)})\b")
_OFFSET = re.compile(r"(?i)(?:UTC|GMT|^| ) ?([-+−]) ?(\d\d?)(?::?(\d\d)|(\.\d+))?(?![\d-])")
_OWN_ZONE = re.compile(r"(?i):\d\d(?:[.,]\d+)? ?(?:[ap]m)? ?(Z|UTC|GMT|[A-Z]{2,3}T)?([+-][\d:]+)?$")

Times = tuple[np.ndarray, dict[int, str]]


def join_columns(columns: list[list[str]]) -> list[str]:
    """A column of dates and one of times of day, as one."""
    if len(columns) == 1:
        return columns[0]
    return [
        clock if len(clock) > 15 else f"{date.strip()} {clock.strip()}"
        for date, clock in zip(*columns, strict=True)
    ]


def read_dates(cells: list[str], hint: str = "") -> Times:
    """Times in UTC, and why for each row that has none. `hint` may be a form, as `dd/mm/yyyy`."""
    if _ISO.fullmatch(plain := "\n".join(cells).replace("Z", "") + "\n"):
        try:
            return np.array(plain.split("\n")[:-1], dtype="datetime64[s]").reshape(len(cells)), {}
        except ValueError:
            pass  # one of them is no date, which the slower way finds
    halves = [(*_CLOCK_START.split(cell[:60].strip(), maxsplit=1), "")[:2] for cell in cells]
    dates = dict.fromkeys(date for date, _ in halves)
    day_first = _day_first(list(dates), hint.lower())
    days = {date: _day(date, day_first) for date in dates}
    seconds, faults = [], {}
    for row, (date, clock) in enumerate(halves):
        day, second = days[date], _second(clock)
        if day is None or second is None:
            typed = shorten(cells[row].strip(), 40)
            faults[row] = (
                f"'{typed}' is not a date such as 2024-03-31 14:00" if typed else "is missing"
            )
            if re.fullmatch(r"\d{5}([.,]\d+)?", typed):
                faults[row] += "; head a spreadsheet's day numbers 'time [days since 1899-12-30]'"
            seconds.append(_NOT_A_TIME)
        else:
            seconds.append(day * 86400 + second)
    return np.array(seconds, dtype=np.int64).view("datetime64[s]"), faults


def zone_of(text: str) -> int | None:
    """The seconds east of UTC that text such as `GMT-10:00` or `JST` states, if it states a zone."""
    if match := _OFFSET.search(text):
        hours = int(match[2]) + int(match[3] or 0) / 60 + float(match[4] or 0)
        return round(3600 * hours) * (1 if match[1] == "+" else -1)
    if match := _ZONE_NAME.search(text):
        return 3600 * _ZONES[match[0].upper()]
    if re.search(r"\b(?!GMT|LST)[A-Z]{1,2}[SD]T\b|^[A-Z][a-z]{3,}/[A-Z]|(?i:UTC|GMT) ?[1-9]", text):
        raise InputError(f"write the zone '{shorten(text)}' as an offset, as in 'time [UTC-4]'")
    return None


def zone_shifts(cells: list[str], zone: int) -> np.ndarray:
    """What takes each time to UTC from its heading's `zone`: nothing where the cell has its own."""
    shifts = np.full(len(cells), -zone, "timedelta64[s]")
    for row, cell in enumerate(cells):
        if (match := _OWN_ZONE.search(cell[:60].strip())) and any(match.groups()):
            if (zone_of("".join(match.groups(""))) or 0) != zone:
                raise InputError(f"'{shorten(cell)}' is in another zone than its heading")
            shifts[row] = 0
    return shifts


def from_parts(parts: dict[str, list[str]]) -> Times:
    """Times from columns called year, month, day, hour and minute. Only the month is needed."""
    count = len(parts["month"])
    defaults = {"year": str(NO_YEAR), "month": "", "day": "1", "hour": "0", "minute": "0"}
    columns = [map(str.strip, parts.get(name, [each] * count)) for name, each in defaults.items()]
    return read_dates(
        [f"{y}-{m}-{d} {h}:{minute:0>2}" for y, m, d, h, minute in zip(*columns, strict=True)]
    )


def elapsed_unit(units: str) -> tuple[int, np.datetime64] | None:
    """The seconds in a unit such as `h` or `days since 1950-01-01`, and when the count starts."""
    unit, _, origin = units.strip().partition(" since ")
    seconds = _SECONDS.get(unit.lower()) or _SECONDS.get(unit.lower().removesuffix("s"))
    if not seconds:
        return None
    return seconds, read_dates([origin or f"{NO_YEAR}-01-01"])[0][0]


def from_elapsed(
    numbers: np.ndarray, seconds: int, origin: np.datetime64 | np.ndarray
) -> np.ndarray:
    """Times from counts of a unit since `origin`."""
    usable = np.abs(numbers) < 1e11 / seconds
    steps = np.rint(np.where(usable, numbers, 0) * seconds).astype("timedelta64[s]")
    return np.where(usable, origin + steps, np.datetime64("NaT", "s"))


def _day_first(dates: list[str], hint: str) -> bool:
    if form := re.search(r"(dd?)[-/._]mm?|mm?[-/._]dd?", hint):
        return bool(form[1])
    found = [match for date in dates if (match := _THREE_NUMBERS.fullmatch(date))]
    days = [each[0] for each in found if 12 < int(each[1]) <= 31 and int(each[3]) <= 12]
    months = [each[0] for each in found if 12 < int(each[3]) <= 31 and int(each[1]) <= 12]
    advice = (
        "Write dates as 2024-03-31, or head the column 'time [dd/mm/yyyy]' or 'time [mm/dd/yyyy]'"
    )
    if days and months:
        raise InputError(f"{days[0]} has its day first and {months[0]} its month. {advice}")
    # Dates with full stops are day-first wherever they are used.
    unsure = [each[0] for each in found if int(each[1]) != int(each[3]) and each[2] != "."]
    if unsure and not days and not months:
        raise InputError(f"{unsure[0]} is ambiguous: its day or its month could be first. {advice}")
    return not months


def _day(text: str, day_first: bool) -> int | None:
    """Days since 1970."""
    if match := _THREE_NUMBERS.fullmatch(text):
        if len(match[4]) == 2 and match[2] == "-":
            return None  # the year could be first or last
        day, month = match.group(1, 3) if day_first else match.group(3, 1)
        year = match[4]
    elif match := re.fullmatch(r"(\d{4})([-/. ])(\d\d?)(?:\2(\d\d?))?|(\d{4})(\d\d)(\d\d)", text):
        year, month, day = match.group(1, 3, 4) if match[1] else match.group(5, 6, 7)
    elif match := re.fullmatch(r"(\d\d?)[-/](\d{4})", text):
        year, month, day = match[2], match[1], "1"
    elif named := _named_month(text):
        year, month, day = named
    else:
        return None
    full_year = int(year) + (0 if len(year) > 2 else 2000 if int(year) < 69 else 1900)
    try:
        return datetime.date(full_year, int(month), int(day or 1)).toordinal() - _EPOCH
    except ValueError:
        return None


def _named_month(text: str) -> tuple[str, str, str] | None:
    words = re.findall(r"[a-z]{3,}", text.lower())
    months = [n for n, name in enumerate(MONTHS, 1) for word in words if name.startswith(word)]
    numbers = re.findall(r"\d+", text)
    if len(months) != 1 or len(numbers) > 2:
        return None
    if len(numbers) == 2:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    else:
        year, day = (*numbers, str(NO_YEAR))[0], "1"
    # In `Jan-24` the number could be a year or a day.
    known = len(year) == 4 or (len(year) == 2 and len(numbers) == 2)
    return (year, str(months[0]), day) if known and len(day) <= 2 else None


@lru_cache(maxsize=100_000)
def _second(text: str) -> int | None:
    """Seconds since midnight, UTC."""
    if not text:
        return 0
    text = _ZONE_NAME.sub(lambda name: f"{_ZONES[name[0].upper()]:+03}:00", text)
    if not (match := _CLOCK.fullmatch(text.strip())):
        return None
    hour, minute, second, zone_hours, zone_minutes = (int(match[n] or 0) for n in (1, 2, 3, 6, 7))
    if match[4]:
        hour = hour % 12 + 12 * (match[4].lower() == "p") if hour <= 12 else 99
    total = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 60 or total > 86400:
        return None
    return total - (zone_hours * 3600 + zone_minutes * 60) * (-1 if match[5] == "-" else 1)
