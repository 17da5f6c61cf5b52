"""The year and the currency of a plant's money, and the price index that moves prices between years."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from otec_mdao.components.cost.prices import DOLLAR_YEAR
from otec_mdao.core.currency import Currency
from otec_mdao.core.errors import InputError

PART_YEARS = {2026: "January to May"}
"""The years of `us_cpi` that are the mean of only their first months."""


@cache
def us_cpi() -> dict[int, float]:
    """The US Bureau of Labor Statistics' CPI-U (1982-84 = 100), as means of the monthly values."""
    text = files(__package__).joinpath("us_cpi.json").read_text("utf-8")
    return {int(year): value for year, value in json.loads(text).items()}


@dataclass(frozen=True)
class Money:
    """What a case's prices and results are stated in."""

    year: int | None = None
    """None leaves each published price in its own year."""
    index: Mapping[int, float] = field(default_factory=dict)
    """The user's own; empty for US CPI."""
    currency: Currency | None = None

    def level(self, year: int) -> float:
        """The index in one year."""
        index = self.index or us_cpi()
        if year not in index:
            years = sorted(index)
            whole = 1 < len(years) == years[-1] - years[0] + 1
            has = f"{years[0]} to {years[-1]}" if whole else ", ".join(map(str, years[:60]))
            name = "cost.price_index" if self.index else "the price index (US CPI)"
            advice = "Add that year to it" if self.index else "Give your own as cost.price_index"
            raise InputError(f"the year {year} is outside {name}, which has {has}. {advice}")
        return index[year]

    def escalation(self, since: int) -> float:
        """What a published price of the year `since` is multiplied by."""
        if self.year is None:
            return 1.0
        if self.index and since not in self.index and since != DOLLAR_YEAR:
            # Few indices reach back to Benton's prices, so CPI carries those to the others' year.
            return us_cpi()[DOLLAR_YEAR] / us_cpi()[since] * self.escalation(DOLLAR_YEAR)
        return self.level(self.year) / self.level(since)

    def words(self, usual_year: int) -> str:
        """Such as `2021 dollars` or `EUR of 2025`."""
        year = self.year or usual_year
        return f"{self.currency.code} of {year}" if self.currency else f"{year} dollars"
