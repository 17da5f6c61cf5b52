"""How a part states what it costs in the whole plant's bill."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Charge:
    """One size that a price multiplies. A part lists its own in a method `charges()`.

    A size in m, m**2, m**3 or kg is hardware, and is read as it stands. Any other, such as a power,
    changes with the sea, so a plant in rating mode keeps the value to which it was sized.
    """

    item: Literal["turbine", "generator", "rating", "exchangers", "pumps", "pipes", "equipment"]
    quantity: str
    """The variable: shaft power for `turbine`, area for `exchangers`, electric power for `pumps`,
    the walls' volume for `pipes`, any size for `equipment`. The `rating` over the `generator`'s
    power scales the turbine and the cable."""
    factor: float | None = None
    """An assumed figure, which users can change. For `equipment` it is the price of a unit of the
    quantity in 2021 dollars, `<part>.unit_price`; otherwise it is this kind's price over the item's
    usual one, `<part>.cost_factor`."""
