"""A user's currency. The model works in US dollars; this is how prices are typed and shown."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from otec_mdao.core.errors import InputError

_DOLLARS = "USD AUD BBD BMD BSD BZD CAD FJD HKD JMD KYD MXN NZD SBD SGD TTD TWD XCD"
_SIGNS = {
    "$": tuple(_DOLLARS.split()),
    "€": ("EUR",),
    "£": ("GBP", "SHP", "FKP"),
    "¥": ("JPY", "CNY"),
    "₹": ("INR",),
    "₱": ("PHP",),
    "₩": ("KRW",),
}
_NAMES = {"US$": "USD", "$US": "USD", "US DOLLAR": "USD", "DOLLAR": "$", "EURO": "EUR"}
_NAMES |= {"YEN": "JPY", "円": "JPY", "￥": "¥", "A$": "AUD", "AU$": "AUD", "NZ$": "NZD"}
_SCALES = dict.fromkeys(("thousand", "k", "'000", "000", "1000", "x1000"), 1e3)
_SCALES |= dict.fromkeys(("million", "mn", "mln", "mio", "mill", "mil", "mm", "m"), 1e6)
_SCALES |= {"billion": 1e9, "bn": 1e9, "b": 1e9, "lakh": 1e5, "crore": 1e7}
SIGN = rf"(?:US|AU?|NZ)?\$|[{''.join(_SIGNS)}￥]|[A-Z]{{3}}(?=[ \d-])"
"""A currency as it may stand before a number."""
_SCALE = rf"(?:({'|'.join(_SCALES)})s?\.?(?: of)?)"
# Of three letters, these are units.
_WORD = rf"(?:US|AU?|NZ)?\$|\$US|[{''.join(_SIGNS)}￥円]|(?:US )?dollars?|euros?|"
_WORD += r"(?![km]w[eh]|ton|sqm|lb[sm]|day|gal|mio|mln|mil)[a-z]{3}"
_MONEY = re.compile(rf"(?i)(?:in )?(?:{_SCALE} ?)?({_WORD})?(?: ?{_SCALE})?")
_CENTS = re.compile(r"(?i)(?:(USD?)|(euro?|€))? ?(?:¢|cents?|cts?|c)")
_PER = re.compile(r"(?i) ?/ ?|(?:^| )(?:per|a) | ?(?=p\.?a\.?$)")


class MoneyUnit(NamedTuple):
    """The parts of a unit such as `million EUR/yr`. Any may be absent."""

    scale: float = 1.0
    currency: str = ""
    """A code, or a sign that several currencies share."""
    per: str = ""


@dataclass(frozen=True)
class Currency:
    """A three-letter code, and how much of it one US dollar buys."""

    code: str
    rate: float

    def units(self, units: str) -> str:
        """Units in dollars, as they read in this currency."""
        return units.replace("USD", self.code)

    def factor(self, units: str) -> float:
        """From a number in `units`, which hold dollars, to the one in this currency."""
        return 1 / self.rate if units.endswith("/USD") else self.rate


def currency_code(typed: str) -> str | None:
    """The code that a code, a sign or a name stands for; None if it is none or could be several."""
    word = _code_or_sign(typed.strip())
    if word in _SIGNS:
        return None if word in "$¥" else _SIGNS[word][0]
    return word if re.fullmatch("[A-Z]{3}", word) else None


def _code_or_sign(typed: str) -> str:
    word = typed.upper()
    return _NAMES.get(word.removesuffix("S"), _NAMES.get(word, word))


def codes_of(currency: str) -> tuple[str, ...]:
    """The codes that a sign or a code may stand for, the likeliest first."""
    return _SIGNS.get(currency, (currency,))


def split_money(units: str) -> MoneyUnit | None:
    """The parts of `USD/kW`, `k€`, `millions` or `per year`; None for a unit of something else."""
    head, per = (*_PER.split(units.strip(), maxsplit=1), "")[:2]
    per = "yr" if re.fullmatch(r"(?i)p\.?a\.?|y|annum", per) else per
    if cents := _CENTS.fullmatch(head):
        return MoneyUnit(0.01, "EUR" if cents[2] else "USD" if cents[1] else "$", per)
    if not (match := _MONEY.fullmatch(head)) or (match[1] and match[3]):
        return None
    word = _code_or_sign(match[2] or "")
    return MoneyUnit(_SCALES.get((match[1] or match[3] or "").lower(), 1.0), word, per)


def in_dollars(units: str, own: Currency | None) -> tuple[float, str]:
    """Typed units that start with money, as a factor and the same units in USD."""
    if own and units.upper().endswith(f"/{own.code}"):
        return own.rate, f"{units[:-3]}USD"
    if not (money := split_money(units)) or not money.currency:
        return 1.0, units
    codes, dollars = codes_of(money.currency), f"USD/{money.per}".removesuffix("/")
    if money.currency == "$" and own:
        raise InputError(f"'{units}' could be USD or {own.code}; write the code")
    if codes[0] == "USD":
        return money.scale, dollars
    if own and own.code in codes:
        return money.scale / own.rate, dollars
    if codes[0].lower() in units and codes[0] != "EUR":
        return 1.0, units  # three small letters are more likely a mistyped unit
    have = f"this case has one only for {own.code}" if own else "this case has none"
    raise InputError(
        f"{codes[0]} needs an exchange rate, and {have}. Give cost.currency and "
        "cost.exchange_rate, or the price in USD"
    )
