"""The choices of a plant's cost, and the items that it has only if they are among its `given`."""

import re
from collections.abc import Collection
from typing import Any

from otec_mdao.components.cost.options import PRICES
from otec_mdao.components.cost.prices import CENTRAL, PRICE_SETS, PUBLISHED_SETS, SITINGS
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.flowsheet import Flowsheet

ITEMS, RUNNING, REPLACEMENTS = "cost.items", "cost.running", "cost.replacements"
PRICE_LEVEL = "cost.price_level"
MAX_LINES = 200


def choose_siting(sheet: Flowsheet) -> str:
    """The choice `cost.siting`."""
    return sheet.choose("cost.siting", SITINGS, "On a moored platform, or on the shore")


def choose_prices(sheet: Flowsheet) -> str:
    """The choice `cost.prices`. A price level lies between the published sets, so it chooses those."""
    if PRICE_LEVEL not in sheet.given:
        return sheet.choose("cost.prices", PRICE_SETS, PRICES)
    if (prices := sheet.choose("cost.prices", PRICE_SETS, PRICES, PUBLISHED_SETS[0])) == CENTRAL:
        raise KeyedError(
            PRICE_LEVEL,
            f"{PRICE_LEVEL} runs from the low prices to the high, and cost.prices is {CENTRAL}. Give "
            "one of them; cost.price_factor scales the central cost.",
        )
    return prices


class OwnCosts:
    """Lump sums, the user's own lines and the price level, as the cost parts' options and wires."""

    def __init__(self, sheet: Flowsheet, items: Collection[str]) -> None:
        def names(kind: str, heading: str, ending: str = "") -> list[str]:
            keys = sorted(key for key in sheet.given if key.startswith(f"{heading}."))
            for key in keys:
                if not (line := re.fullmatch(rf"(\w+){ending}", key.removeprefix(f"{heading}."))):
                    form = f"{heading}.NAME.cost or .interval" if ending else f"{heading}.NAME"
                    raise KeyedError(
                        key, f"{key} must be {form}, with a name of letters, digits and spaces."
                    )
                sheet.own_costs[kind][f"{heading}.{line[1]}"] = line[1]
            if len(keys) > MAX_LINES:
                raise KeyedError(keys[0], f"{heading} has more than the limit of {MAX_LINES} keys.")
            return keys

        self.items = {f"item_{index}": key for index, key in enumerate(names("items", ITEMS))}
        self.running = {
            f"running_{index}": key for index, key in enumerate(names("running", RUNNING))
        }
        self.replacements: dict[str, str] = {}
        keys = names("replacements", REPLACEMENTS, r"\.(cost|interval)")
        renewed = {key.rpartition(".")[0]: key for key in keys}
        for index, (name, key) in enumerate(renewed.items()):
            if not {f"{name}.cost", f"{name}.interval"} <= sheet.given:
                raise KeyedError(key, f"{name} needs both its cost and its interval.")
            self.replacements[f"replacement_{index}"] = f"{name}.cost"
            self.replacements[f"interval_{index}"] = f"{name}.interval"
        quoted = [x for x in (*items, "extras", "operating") if f"cost.{x}_quote" in sheet.given]
        priced, scaled = (
            tuple(each for each in items if f"cost.{each}_{word}" in sheet.given)
            for word in ("price", "multiplier")
        )
        level = PRICE_LEVEL in sheet.given
        self.capital_options: dict[str, Any] = {
            "quotes": tuple(each for each in quoted if each != "operating"),
            "own_items": len(self.items),
            "own_prices": priced,
            "multipliers": scaled,
            "price_level": level,
        }
        self.options: dict[str, Any] = {
            "quotes": ("operating",) if "operating" in quoted else (),
            "running": len(self.running),
            "replacements": len(renewed),
            "price_level": level,
        }
        """For the cost of energy."""
        sheet.estimates |= {f"cost.{each}_quote" for each in quoted} | {PRICE_LEVEL} & sheet.given
        sheet.estimates |= {f"cost.{each}_price" for each in priced}
        sheet.estimates |= {f"cost.{each}_multiplier" for each in scaled}
        sheet.estimates.update((self.items | self.running | self.replacements).values())
