"""The area of exchanger wall for each net watt, by which papers rank designs."""

from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.names import NET


class AreaPerPower(Part):
    """The sum of the inputs `area_<i>`, over net power."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._areas = [f"area_{index}" for index in range(count)]

    def define(self) -> None:
        for name in self._areas:
            self.add_nodal_input(name, 3e4, units="m**2", desc="Heat transfer area")
        self.add_nodal_input("net_power", 10e6, units="W", desc="Net electric power")
        desc = "Area of heat exchanger wall over net power"
        self.add_nodal_output("area_per_power", units="m**2/W", shown="m**2/kW", desc=desc)

    def evaluate(self, given: Given) -> Outputs:
        area = sum(getattr(given, name) for name in self._areas)
        return {"area_per_power": area / given.net_power}


def add_area_per_power(sheet: Flowsheet) -> None:
    """Add `plant.area_per_power`, over every part that declares an area of wall."""
    members = sheet.members.values()
    areas = [x.names[wall] for x in members if (wall := x.declared.wall_area) in x.names]
    wires = {f"area_{index}": name for index, name in enumerate(areas)}
    sheet.add("area_per_power", AreaPerPower(len(areas)), "plant", net_power=NET, **wires)
    # Like a cost, it belongs to a year's mean power and not to one step.
    sheet.cost_links.add("area_per_power")
