"""The cost models, which are added to a plant once its hardware is laid out.

A part states its cost under `exchangers` with a method `cost_part()`, which gives a part whose
output `cost` is in 1977 dollars; and under `plant` with a method `charges()`.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from otec_mdao.components.area_cost import WallFactor
from otec_mdao.components.cable import Cable
from otec_mdao.components.capital_cost import CapitalCost
from otec_mdao.components.charge import Charge
from otec_mdao.components.cost_of_energy import CostOfEnergy
from otec_mdao.components.exchanger import Exchanger
from otec_mdao.components.exchanger_cost import ExchangerCost
from otec_mdao.components.generator import Generator
from otec_mdao.components.prices import DOLLAR_YEAR, SITINGS
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.layout import Layout
from otec_mdao.mdao.network import Link
from otec_mdao.mdao.part import Part
from otec_mdao.plants.bookkeeping import PowerBalance
from otec_mdao.plants.cost_parts import (
    AsSized,
    CreditedPower,
    Quantities,
    StageCosts,
    WattsPerDollar,
)
from otec_mdao.plants.names import (
    WATER,
)
from otec_mdao.plants.piping import add_pipe_walls, choose_model, route_from_shore

_HARDWARE_UNITS = ("m", "m**2", "m**3", "kg")
# Assumed: a shell costs more than a frame does for the same area.
_SHELL_FACTOR = 1.1
_FINANCE = {"lifetime": "cost.lifetime", "discount_rate": "cost.discount_rate"}


def add_cost(layout: Layout, *charges: Charge) -> None:
    """Add the parts of the model that the choice `cost.model` names.

    `charges` are the plant's own, beside those of its parts; their quantities are dotted names.
    """
    model = choose_model(layout)
    siting = layout.choose("cost.siting", SITINGS, "On a moored platform, or on the shore")
    if siting == "shore":
        route_from_shore(layout)
    if model == "exchangers":
        _add_exchanger_costs(layout)
    else:
        _add_plant_cost(layout, charges, siting)


def _prefix(link: Link) -> str:
    """The dotted name under which a part's own variables stand."""
    return Counter(name.rpartition(".")[0] for name in link.outputs.values()).most_common(1)[0][0]


def _settings(prefix: str) -> str:
    """Where a part's prices are set: all the stages share theirs."""
    return re.sub(r"^stage_\d+\.", "", prefix)


def _add_beside(layout: Layout, link: Link, part: Part, **wires: str) -> str:
    """Add a part that reads the variables of `link` by their own names; gives its outputs' prefix."""
    prefix = _prefix(link)
    sheet = layout.prepare(part, _settings(prefix)).data_sheet()
    outputs = {local: f"{prefix}.{local}" for local in sheet.outputs}
    wires = link.inputs | link.outputs | outputs | wires
    layout.add(f"{link.name}_cost", part, _settings(prefix), **wires)
    return prefix


def _add_exchanger_costs(layout: Layout) -> None:
    costs = {}
    for link in list(layout.links):
        if hasattr(link.part, "cost_part") and (part := link.part.cost_part()):
            costs[link.name] = f"{_add_beside(layout, link, part)}.cost"
    for role in sorted({_settings(name) for name in costs.values()} - set(layout.outputs)):
        stages = [name for name in costs.values() if _settings(name) == role]
        wires = {f"stage_{index}": name for index, name in enumerate(stages)}
        layout.add(role.replace(".", "_total_"), StageCosts(len(stages)), None, cost=role, **wires)
    wires = {f"{name}_cost": dotted for name, dotted in costs.items()}
    total = ExchangerCost(exchangers=tuple(costs))
    layout.add("cost", total, None, net_power="plant.net_power", **wires)
    layout.notes.append("Cost and WPD are for the exchangers only, in 1977 dollars.")


def _add_plant_cost(layout: Layout, own: Sequence[Charge], siting: str) -> None:
    charges = [each for link in list(layout.links) for each in _charges_of(layout, link)]
    charges += [*own, *add_pipe_walls(layout)]
    charges += _machines(layout, charges)
    _add_quantities(layout, charges)
    capital = CapitalCost(equipment=any(each.item == "equipment" for each in charges))
    if siting == "floating":
        wires = {"length": "cost.cable_length", "efficiency": "cost.transmission_efficiency"}
        layout.add("cable", Cable(), "cost", **wires)
    layout.add("capital_cost", capital, "cost")
    if siting == "shore":
        del layout.choices["cost.cable_current"]
    power = "plant.net_power"
    layout.add("watts_per_dollar", WattsPerDollar(), "cost", net_power=power)
    if "plant.power_mismatch" in layout.outputs:
        layout.add("credited_power", CreditedPower(), "plant", credited_power="cost.credited_power")
        power = "cost.credited_power"
    finance = CostOfEnergy(water=WATER in layout.outputs)
    layout.add("cost", finance, None, net_power=power, water_production=WATER)
    layout.notes.append(
        f"Cost, WPD and LCOE are for the whole {siting} plant, in {DOLLAR_YEAR} dollars, at the "
        f"{layout.choices['cost.prices'].value} prices of Langer and Blok (2023) where the case "
        "gives none of its own. The low and high figures use their two sets unchanged."
    )


def _charges_of(layout: Layout, link: Link) -> list[Charge]:
    """A part's charges, with dotted names. An area is weighted by its wall, where it has one."""
    part, names = link.part, link.inputs | link.outputs
    tubes = "tube_count" in names
    stated = []
    if hasattr(part, "charges"):
        stated = part.charges()
    elif isinstance(part, Exchanger):
        stated = [Charge("exchangers", "area", _SHELL_FACTOR if tubes else 1.0)]
    found = []
    for charge in stated:
        quantity = names[charge.quantity]
        if charge.item == "exchangers" and "wall_thickness" in names and "material" in part.options:
            # Half of a honeycomb's walls are fins, which the seawater's area does not count.
            wall = WallFactor(2.0 if getattr(part, "kind", "") == "honeycomb" else 1.0, tubes)
            quantity = f"{_add_beside(layout, link, wall, area=quantity, **_FINANCE)}.weighted_area"
        found.append(replace(charge, quantity=quantity))
    return found


def _machines(layout: Layout, stated: Sequence[Charge]) -> list[Charge]:
    """The generator, the turbine that drives it, and as pumps all loads with no charge of their own."""
    found, charged = [], {each.quantity.rpartition(".")[0] for each in stated}
    for link in layout.links:
        if isinstance(link.part, Generator):
            rating = link.outputs["power"].replace(".power", ".rated_power")
            found += [Charge("generator", link.outputs["power"]), Charge("rating", rating)]
            if not any(each.item == "turbine" for each in stated):
                found.append(Charge("turbine", link.inputs["shaft_power"]))
        elif isinstance(link.part, PowerBalance):
            loads = [name for local, name in link.inputs.items() if local != "generator_power"]
            found += [Charge("pumps", n) for n in loads if n.rpartition(".")[0] not in charged]
    return found


def _add_quantities(layout: Layout, charges: Sequence[Charge]) -> None:
    # Only a design has the generator's rating.
    rating = Variable("W", "The most electric power that the generator gives")
    variables = {each.quantity: rating for each in charges if each.item == "rating"}
    variables |= layout.variables
    wires: dict[str, str] = {}
    frozen: dict[str, str] = {}
    for index, charge in enumerate(charges):
        prefix, _, local = charge.quantity.rpartition(".")
        size = charge.quantity
        if variables[size].units not in _HARDWARE_UNITS:
            size = frozen[charge.quantity] = f"{prefix}.costed_{local}"
        factor = "unit_price" if charge.item == "equipment" else "cost_factor"
        wires |= {f"size_{index}": size, f"factor_{index}": f"{_settings(prefix)}.{factor}"}
    if layout.shared["mode"] == "design":
        copies = {f"now_{index}": name for index, name in enumerate(frozen)}
        copies |= {f"sized_{index}": name for index, name in enumerate(frozen.values())}
        layout.add("as_sized", AsSized([variables[name] for name in frozen]), None, **copies)
    layout.add("quantities", Quantities(charges, variables), "cost", **wires)
