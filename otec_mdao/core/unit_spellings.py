"""Units as engineers spell them, turned into pint's."""

import re
from contextlib import suppress
from functools import cache
from typing import Any

from otec_mdao.core.errors import InputError, shorten

# Names with small powers, joined by * and /: pint is never handed arithmetic.
_TERM = r"[( ]*(?:[a-z]+H2O|[^\W\d]+)(?:[) ]*\*\*-?\d(?!\d))?[) ]*"
_UNIT = re.compile(rf"(?:1/)?(?>{_TERM})(?:[*/]?(?>{_TERM})){{0,7}}")
_WATER_COLUMN = r"\.? ?(?:w\.?[cgs]\.?|c\.?[ea]\.?|aq|(?:of )?(?:h[2₂]o|water(?: column| gauge)?))"
# The trade's words, in any letter case. pint lacks them, or has them for something else.
_TRADE = [
    # No length of a plant is in nanometres, nor a depth in femtometres.
    (r"n\.?mi?\.?|naut(?:ical|\.)?[ _]?mi(?:les?)?", "nmi"),
    (r"fms?|fath", "fathom"),
    (r"(?:u\.?s\.?[ _]?)?survey[ _](?:foot|feet|ft)|us[ _-]?(?:foot|feet|ft)", "survey_foot"),
    (r"(?:foot|feet|ft)[ _]?(?:us|\(us\))", "survey_foot"),
    (r"mils?", "thou"),
    (r"mpy", "thou/yr"),
    (r"sq(?:uare|\.)? ?(m|met(?:er|re)s?|ft|foot|feet|in|km)", r"\1**2"),
    (r"cu(?:bic|\.)? ?(m|met(?:er|re)s?|ft|foot|feet)", r"\1**3"),
    (r"(?:i|imp\.? ?|uk ?)gpm", "imperial_gallon/min"),
    (r"(?:imp(?:erial|\.)?|uk) ?gal(?:lon)?s?", "imperial_gallon"),
    (r"(?:us ?)?gpm", "gal/min"),
    (r"(?:us ?)?gph", "gal/h"),
    (r"(?:us ?)?gpd", "gal/day"),
    (r"us ?gal(?:lon)?s?", "gal"),
    (r"mgd", "megagallon/day"),
    (r"mld", "megaliter/day"),
    (r"cfs|cusecs?", "ft**3/s"),
    (r"cfm", "ft**3/min"),
    (r"cumecs?", "m**3/s"),
    (r"cmh", "m**3/h"),
    (r"lps", "L/s"),
    (r"lpm", "L/min"),
    (r"bbls?|barrels?", "oil_barrel"),
    (r"tph", "t/h"),
    (r"mt|metric ton(?:ne)?s?", "t"),
    (r"(short|long) tons?", r"\1_ton"),
    (r"tons? (?:of )?refrigeration|usrt", "ton_of_refrigeration"),
    (rf"mm{_WATER_COLUMN}", "mmH2O"),
    (rf"(?:m|met(?:er|re)s?){_WATER_COLUMN}", "mH2O"),
    (rf"(?:ft|feet){_WATER_COLUMN}", "ftH2O"),
    (rf"(?:in|inch(?:es)?){_WATER_COLUMN}", "inH2O"),
    (r"mlc", "m"),
    (r"kg/cm(?:\^?2|²)", "kgf/cm**2"),
    (r"(bar|[kM]?Pa|psi) ?(?:\(a(?:bs)?\)|abs(?:olute|\.)?|a)", r"\1"),
    (r"mbh", "kBtu_it/h"),
    (r"mmbh|mmbtuh", "MBtu_it/h"),
    (r"mm ?btu", "MBtu_it"),
    (r"kbtu", "kBtu_it"),
    (r"btuh", "Btu_it/h"),
    (r"([kMG]?W) ?(?:th?|el|\((?:e|el|th?)\))", r"\1"),
    (r"mwh", "MWh"),
    (r"gwh", "GWh"),
    (r"(mg/l|ppm) (?:of |as )?(?:chlorine|cl[2₂]?)", r"\1"),
    (r"ppb", "ug/kg"),
    (r"annum", "yr"),
]
# Each has two meanings in the trade.
_AMBIGUOUS = {
    r"\bmbtu\b": "could be a thousand or a million Btu; write kBtu or MMBtu",
    r"(?<!short )(?<!long )(?<!metric )\btons?\b(?! (?:of )?refrigeration)": (
        "could be metric or short tons, or of refrigeration; write t, short ton or RT"
    ),
    r"^(psi|bar|[km]pa) ?\(?(g|gauge|gage)\)?$": "is a gauge pressure; give the absolute one",
}
_SPELLINGS: list[tuple[str, Any]] = [
    *((rf"(?i)(?<![^\W\d])(?:{words})(?![^\W\d])", name) for words, name in _TRADE),
    (r"(?i)(?:°|º|˚|\bdeg(?:rees?|\.)?[ _]?)\s*(?:c|celsius)\b|℃|\bcelsius\b|^o?c$", "degC"),
    (
        r"(?i)(?:°|º|˚|\bdeg(?:rees?|\.)?[ _]?)\s*(?:f|fahrenheit)\b|℉|\bfahrenheit\b|^f$",
        "degF",
    ),
    (r"(?i)(?:°|\bdeg ?)K\b|^k$|\bkelvins?\b", "K"),
    (r"(?<=[ */(-])([CF])\b", r"deg\1"),
    (r"^(?:\"|''|″|”|in\.)$", "inch"),
    (r"^(?:'|′|’|ft\.)$", "ft"),
    (r"^°$", "deg"),
    (r"%", "percent"),
    (r"(?:^|(?<=/))([kKM]) (W|Pa)$", r"\1\2"),
    (r"^M(?:/S)?$", lambda capitals: capitals[0].lower()),
    (r"(?i)(?:US)?\$|usd\b|dollars?\b", "USD"),
    (r"\b([kMG]?)[Ww]e?\b", r"\1W"),
    (r"\b(?:KW|Kw)\b", "kW"),
    (r"(?i)\bkwh\b", "kWh"),
    (r"(?i)\bkpa\b", "kPa"),
    (r"(?i)\bpa\b", "Pa"),
    (r"(?i)\bmpa$", "MPa"),
    (r"(?i)\bbara\b", "bar"),
    (r"(?i)\bbtu\b", "Btu_it"),
    (r"\b(?:lbm|lbs)\b", "lb"),
    (r"(?i)\bpsia?\b", "psi"),
    (r"(?i)\b(?:psu|ppt)\b|‰", "g/kg"),
    (r"\bfps\b", "ft/s"),
    (r"(?i)\bdecades?\b", "ten_years"),
    (r" per ", "/"),
    (r"(?i)\byrs?\b", "yr"),
    (r"^(?:RT|TR|tons of refrigeration)$", "ton_of_refrigeration"),
    (r"\^", "**"),
    (r"²", "**2"),
    (r"³", "**3"),
    (r"(?<=[a-z])([23])(?!O)", r"**\1"),
    (r"·|⋅|(?<=\w)-(?=[A-Za-z])", " "),
    (r"\s*([*/])\s*", r"\1"),
    (r"(?<=\d)(?=[A-Za-z])(?!O\b)", " "),
    (r"\bmK$(?<!^mK)", "m K"),
    # Engineers write W/m2 K for W/(m2 K).
    (r"/([^/()]+ [^/()]+)$", r"/(\1)"),
]


@cache
def registry() -> Any:
    """pint's units, with money and our year."""
    import pint

    units: Any = pint.UnitRegistry(on_redefinition="ignore")
    units.define("USD = [currency]")
    units.define("cent = 0.01 * USD")
    units.define("unitless = []")
    # The year of annual energy, so that a rate per year and a life in years agree with it.
    units.define("year = 365 * day = a = yr")
    units.define("ton_of_refrigeration = 12e3 * Btu_it / hour")
    # pint's own decade is a factor of ten.
    units.define("ten_years = 10 * year")
    return units


def readings(units: str) -> list[Any]:
    """What typed units may be, the likeliest first: `MM` as it stands, and then as `mm`."""
    typed = " ".join(units[:60].split())
    if typed.lower() == "mw" and typed[0] == "m":
        raise InputError(f"'{typed}' is milliwatts; for megawatts write MW")
    for pattern, why in _AMBIGUOUS.items():
        if re.search(pattern, typed.lower()):
            raise InputError(f"'{typed}' {why}")
    found = []
    for text in dict.fromkeys((typed, typed.lower())) if len(units) <= 60 else ():
        # In lower case, a megawatt would be a milliwatt.
        if text != typed and re.search(r"\bm[wj]", text) and not re.search(r"\bmwh\b", text):
            continue
        for pattern, replacement in _SPELLINGS:
            text = re.sub(pattern, replacement, text)
        if _UNIT.fullmatch(text):
            with suppress(Exception):  # pint's parser raises many kinds
                found.append(registry().parse_units(text))
    if not found:
        raise InputError(f"unknown unit '{shorten(units)}'")
    return found
