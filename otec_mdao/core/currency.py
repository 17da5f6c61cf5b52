"""A user's currency. The model works in US dollars; this is how prices are typed and shown."""

import re
from dataclasses import dataclass

from otec_mdao.core.errors import InputError

_SIGNS = {
    "€": ("EUR",),
    "£": ("GBP", "SHP", "FKP"),
    "¥": ("JPY", "CNY"),
    "₹": ("INR",),
    "₱": ("PHP",),
    "₩": ("KRW",),
}
_SIGN = f"[{''.join(_SIGNS)}]"
_SCALES = {
    "thousand": 1e3,
    "k": 1e3,
    "million": 1e6,
    "mn": 1e6,
    "m": 1e6,
    "billion": 1e9,
    "bn": 1e9,
}
_MONEY = re.compile(
    rf"(?i)(?:({'|'.join(_SCALES)})s? ?)??(US\$|\$|{_SIGN}|(?:[a-z]{{3}}|euros?|dollars?)\b)"
    rf"(?: ({'|'.join(_SCALES)})\b)?(?: per )?(.*)"
)
_CENTS = re.compile(r"(?i)(?:(USD?)|(euro?|€))? ?(?:¢|(?:cents?|cts?|c)\b)")
_LEADING = re.compile(rf"((?:US)?\$|{_SIGN}|[A-Z]{{3}}(?=[ \d])) ?([\d.,]+(?: \d{{3}}\b)*)(.*)")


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
    word = typed.strip().upper()
    if word in ("US$", "EURO", "EUROS"):
        return "USD" if word == "US$" else "EUR"
    if word in _SIGNS:
        return None if word == "¥" else _SIGNS[word][0]
    return word if re.fullmatch("[A-Z]{3}", word) else None


def currency_last(text: str) -> str:
    """`€450/m2` and `$2.5 million` with the number first."""
    if not (match := _LEADING.fullmatch(text)):
        return text
    sign, number, rest = match.groups()
    return (
        f"{number} {sign} {rest.strip()}"
        if rest.strip()[:1].isalpha()
        else f"{number} {sign}{rest}"
    )


def in_dollars(units: str, own: Currency | None) -> tuple[float, str]:
    """Typed units that start with money, as a factor and the same units in USD."""
    if cents := _CENTS.match(units):
        if own and not any(cents.groups()):
            raise InputError(f"'{cents[0]}' could be cents of USD or of {own.code}; write the code")
        factor, units = in_dollars(("EUR" if cents[2] else "USD") + units[cents.end() :], own)
        return factor / 100, units
    if own and units.upper().endswith(f"/{own.code}"):
        return own.rate, f"{units[:-3]}USD"
    if not (match := _MONEY.fullmatch(units)):
        return 1.0, units
    before, word, after, rest = match.groups()
    if " per " in units[: match.start(4)]:
        rest = f"/{rest}"
    scale = _SCALES[(before or after).lower()] if before or after else 1.0
    if word == "$" or word.lower().startswith("dollar"):
        if own:
            raise InputError(f"'{word}' could be USD or {own.code}; write the code")
        return scale, f"USD{rest}"
    codes = _SIGNS.get(word) or (currency_code(word),)
    if codes == ("USD",):
        return scale, f"USD{rest}"
    if own and own.code in codes:
        return scale / own.rate, f"USD{rest}"
    if word in _SIGNS or word.isupper() or codes == ("EUR",):
        have = f"this case has one only for {own.code}" if own else "this case has none"
        raise InputError(
            f"{codes[0]} needs an exchange rate, and {have}. Give cost.currency and "
            "cost.exchange_rate, or the price in USD"
        )
    return 1.0, units
