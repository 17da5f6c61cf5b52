"""A result's figures as people read them."""

from typing import Any

from otec_mdao.core.units import display_units, to_display, unit_system
from otec_mdao.core.variable import Variable
from otec_mdao.report.render.terminal import format_units, format_value, label
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result

TEMPERATURE = Variable("K", "Temperature")
POWER = Variable("W", "Power")
LENGTH = Variable("m", "Length")

_SYMBOLS = {"degC": "°C", "degF": "°F", "degR": "°R", "**2": "²", "**3": "³", "inch": "in"}
_WORDS = {"unitless": "", "deg": "°"}

Quantity = str | Variable
"""A variable of the result by its name, or any other by its declaration."""


class View:
    """A result, and the units in which to show it."""

    def __init__(self, result: Result, system: str = "si") -> None:
        self.result, self.system, self.details = result, unit_system(system), result.details
        self.values = {} if result.ranking else result.values
        """Those of its own plant. The best of a ranking's rows is shown among the rows."""

    @property
    def points(self) -> Points:
        """A study's rows."""
        return self.result.points

    def has(self, *names: str) -> bool:
        """Whether the result has a value for each name."""
        return all(name in self.values for name in names)

    def variable(self, quantity: Quantity) -> Variable:
        """The declaration of a quantity."""
        if isinstance(quantity, Variable):
            return quantity
        return self.result.variables.get(quantity) or self.points.variables[quantity]

    def shown(self, quantity: Quantity, value: Any = None) -> Any:
        """A number or an array in SI (by default the result's own), in the units shown."""
        value = self.values[str(quantity)] if value is None else value
        return to_display(value, self.variable(quantity), self.system)

    def column(self, name: str) -> Any:
        """A study's values of one variable, in the units shown."""
        return self.shown(name, self.points.values[name])

    def units(self, quantity: Quantity) -> str:
        """The units shown, as people write them; empty for a pure number."""
        units = display_units(self.variable(quantity), self.system)
        for spelling, symbol in _SYMBOLS.items():
            units = units.replace(spelling, symbol)
        return format_units(_WORDS.get(units, units))

    def axis(self, quantity: Quantity, title: str = "") -> str:
        """An axis title, such as `Warm temperature (°C)`."""
        title = title or (in_words(quantity) if isinstance(quantity, str) else quantity.desc)
        return f"{title} ({self.units(quantity) or '–'})"

    def text(self, quantity: Quantity, value: float | None = None) -> str:
        """A number with its units, such as `26.00 °C`."""
        return f"{self.number(quantity, value)} {self.units(quantity)}".strip()

    def number(self, quantity: Quantity, value: float | None = None) -> str:
        """The number of `text` alone."""
        return format_value(self.shown(quantity, value), self.variable(quantity))

    def lines(self, *names: str) -> list[str]:
        """The `text` of each name that the result has."""
        return [self.text(name) for name in names if name in self.values]


def in_words(name: str) -> str:
    """A dotted name as a title: `cost.wpd` is `WPD`."""
    words = "total cost" if name == "cost.total" else label(name)
    for part in ("site ", "plant ", "cost ", "operation "):
        words = words.removeprefix(part)
    return words[:1].upper() + words[1:]
