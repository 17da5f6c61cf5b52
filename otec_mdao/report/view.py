"""A result's figures as people read them."""

import math
import re
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from otec_mdao.components.cost.prices import CENTRAL, DOLLAR_YEAR
from otec_mdao.core.units import display_units, to_display, unit_system
from otec_mdao.core.variable import Variable
from otec_mdao.report import words
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result

TEMPERATURE = Variable("K", "Temperature")
POWER = Variable("W", "Power")
LENGTH = Variable("m", "Length")

Quantity = str | Variable
"""A variable of the result by its name, or any other by its declaration."""
_KEY = re.compile(r"(?<![\w./\\`-])[a-z][a-z0-9]*(?:[._][a-z0-9]+)+(?![\w/`-])")
_UNITS = re.compile(r"(?<=\d )(deg[CF]\b|[\w/()]*\*[\w/()*]*\w\)?)")
_SECTIONS = {"site", "plant", "cost", "finance", "operation", "optimize", "uncertainty", "avoided"}
_OF_REPLACEMENT = {"cost": ": each replacement", "interval": ": time between replacements"}


class View:
    """A result, and the units in which to show it.

    A method's `value` is a number or an array in SI, and by default the result's own.
    """

    def __init__(
        self, result: Result, system: str = "si", brief: bool = False, on_page: bool = False
    ) -> None:
        self.result, self.system, self.details = result, unit_system(system), result.details
        self.brief = brief
        """Whether to keep to one screen."""
        self.on_page = on_page
        """Whether it is for a page, whose readers have no use for the keys in a message."""
        self.values = {} if result.ranking else result.values
        """Those of its own plant. The best of a ranking's rows is shown among the rows."""

    @property
    def points(self) -> Points:
        """A study's rows."""
        return self.result.points

    @property
    def has_central_prices(self) -> bool:
        """Whether the cost is built up item by item, and is not one of the published sets."""
        return self.result.choices.get("cost.prices") == CENTRAL

    @property
    def money(self) -> str:
        """Such as `USD of 2021`."""
        choices = self.result.choices
        usual = DOLLAR_YEAR if choices.get("cost.model") == "plant" else 1977
        return f"{self.units('cost.total')} of {str(choices.get('cost.year') or usual)[:4]}"

    def has(self, *names: str) -> bool:
        """Whether the result has a value for each name."""
        return all(name in self.values for name in names)

    def own_costs(self, heading: str) -> list[str]:
        """The case's own lines under `items`, `running` or `replacements`; the last have two keys."""
        return list(self.details["flowsheet"]["own_costs"][heading])

    @cached_property
    def _own_descriptions(self) -> dict[str, str]:
        found = {}
        for lines in self.details.get("flowsheet", {}).get("own_costs", {}).values():
            for key, name in lines.items():
                found[key] = title = words.in_words(name)
                found |= {f"{key}.{x}": title + more for x, more in _OF_REPLACEMENT.items()}
        return found

    def variable(self, quantity: Quantity) -> Variable:
        """The declaration of a quantity."""
        if isinstance(quantity, Variable):
            return quantity
        return self.result.variables.get(quantity) or self.points.variables[quantity]

    def description(self, name: str) -> str:
        """What a variable is, for a reader who is not an engineer."""
        if own := self._own_descriptions.get(name):
            return own
        central = words.CENTRAL_DESCRIPTIONS.get(name) if self.has_central_prices else None
        return central or words.DESCRIPTIONS.get(name) or self.variable(name).desc

    def plainly(self, message: str) -> str:
        """A message, which on a page has its keys and units as words. A file's name stays as it is."""

        def spelled(found: re.Match[str]) -> str:
            key = found[0]
            parts = key.split(".")
            # A file's suffix is shorter than the names of a case's other keys.
            has_key_form = parts[0] in self._sections and (len(parts[-1]) > 4 or len(parts) > 2)
            if parts[1:] and not (has_key_form or key in self._keys):
                return key
            before = message[: found.start()]
            return words.in_words(key, capital=not before or before.endswith(". "))

        if not self.on_page:
            return message
        return _UNITS.sub(lambda x: words.format_units(x[0]), _KEY.sub(spelled, message))

    @cached_property
    def _keys(self) -> set[str]:
        return {*self.result.variables, *self.result.choices}

    @cached_property
    def _sections(self) -> set[str]:
        return {each.partition(".")[0] for each in self._keys} | _SECTIONS

    def shown(self, quantity: Quantity, value: Any = None) -> Any:
        """The value in the units shown."""
        value = self.values[str(quantity)] if value is None else value
        return to_display(value, self.variable(quantity), self.system)

    def column(self, name: str) -> Any:
        """A study's values of one variable, in the units shown."""
        return self.shown(name, self.points.values[name])

    def range_columns(self, name: str) -> list[Any]:
        """A study's P10 and P90 of a cost, in the units shown; none if it has no range."""
        ends = [f"{name}_p10", f"{name}_p90"]
        return list(map(self.column, ends)) if set(ends) <= self.points.values.keys() else []

    def units(self, quantity: Quantity) -> str:
        """The units shown, as people write them; empty for a pure number."""
        return words.format_units(display_units(self.variable(quantity), self.system))

    def axis(self, quantity: Quantity, title: str = "") -> str:
        """An axis title, such as `Warm temperature (°C)`."""
        title = title or (words.in_words(quantity) if isinstance(quantity, str) else quantity.desc)
        return f"{title} ({self.units(quantity) or '–'})"

    def heading(self, quantity: Quantity, title: str = "") -> str:
        """A column's heading, such as `Warm temperature [°C]`."""
        title, units = title or words.in_words(str(quantity)), self.units(quantity)
        return f"{title} [{units}]" if units else title

    def number(self, quantity: Quantity, value: float | None = None) -> str:
        """Four significant digits; for money three, since no price is better known."""
        shown, variable = self.shown(quantity, value), self.variable(quantity)
        if variable.units == "unitless" and shown % 1 == 0:
            return f"{shown:z,.0f}"
        return words.format_rounded(shown) if variable.is_money else words.format_number(shown)

    def text(self, quantity: Quantity, value: float | None = None) -> str:
        """The `number` with its units, such as `26.00 °C`."""
        return f"{self.number(quantity, value)} {self.units(quantity)}".strip()

    def rounded(self, name: str) -> str:
        """The result's own figure for a sentence, such as `1.25 million USD`."""
        return self.span(name, self.values[name])

    def span(
        self, name: str, *values: float | None, absent: str = "none", like: Variable | None = None
    ) -> str:
        """One value as `rounded` gives it, or two as `1.25 to 2.50 million USD`.

        `like` declares values that differ in kind from the variable, as its standard deviation does.
        """
        variable = like or self.variable(name)
        ends = [
            (absent, "") if x is None or math.isnan(x) else self._rounded(name, variable, x)
            for x in values
        ]
        if len(ends) == 2 and ends[0][1] == ends[1][1]:
            ends[0] = ends[0][0], ""
        return " to ".join(" ".join(each).strip() for each in ends)

    def with_range(self, name: str) -> str:
        """A cost and its range. A result that was stored without one has the two published sets."""
        values, figure = self.values, self.rounded(name)
        if not self.has(f"{name}_p10"):
            span = self.span(name, values[f"{name}_low"], values[f"{name}_high"])
            return f"{figure} ({span} from the low published prices to the high)"
        low, high = values[f"{name}_p10"], values[f"{name}_p90"]
        return figure if low == high else f"{figure} ({self.span(name, low, high)})"

    def _rounded(self, name: str, variable: Variable, value: float) -> tuple[str, str]:
        if name in words.SHARES:
            return f"{100 * value:.3g}%".replace("-", "−"), ""
        number, units = self.shown(variable, value), self.units(variable)
        if variable.is_money and abs(number) >= 999_500:
            scale, word = (1e9, "billion") if abs(number) >= 999.5e6 else (1e6, "million")
            number, units = number / scale, f"{word} {units}"
        elif units == "kWh" or (units == "kW" and number >= 999.5):
            number, units = number / 1e3, f"M{units[1:]}"
        is_whole = units in ("", "years") and number % 1 == 0
        text = f"{abs(number):.0f}" if is_whole else words.format_rounded(abs(number))
        return f"−{text}" if number < 0 else text, units

    def json(self, quantity: Quantity, value: Any) -> dict[str, Any]:
        """The `value` and its OpenMDAO `units`, as JSON has them. Money is in USD."""
        variable = replace(self.variable(quantity), currency=None)
        shown = None if value is None else np.asarray(self.shown(variable, value)).tolist()
        units = display_units(variable, self.system)
        return {"value": shown, "units": None if units == "unitless" else units}
