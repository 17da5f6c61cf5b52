"""The arithmetic between a plant's parts and its prices."""

from otec_mdao.components.cost.prices import BENTON_YEAR
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.core.dual import real, where
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION


class StageCosts(Part):
    """The cost of one kind of exchanger in all the stages together."""

    dollar_year = BENTON_YEAR

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count

    def define(self) -> None:
        for index in range(self._count):
            self.add_nodal_input(f"stage_{index}", 1e6, units="USD", desc="Cost in one stage")
        self.add_nodal_output("cost", units="USD", desc="Cost in all stages, in {money}")
        self.headline("cost")

    def evaluate(self, given: Given) -> Outputs:
        return {"cost": sum(vars(given).values())}


class WattsPerDollar(Part):
    """Net power over the whole plant's cost."""

    def define(self) -> None:
        self.add_nodal_input("net_power", 10e6, units="W", desc="Net electric power")
        self.add_nodal_input("total", 2e8, units="USD", desc="Capital cost")
        desc = "Net power over the whole plant's cost, in {money}"
        self.add_nodal_output("wpd", units="W/USD", desc=desc)
        self.headline("wpd")

    def evaluate(self, given: Given) -> Outputs:
        return {"wpd": given.net_power / given.total}


class CreditedPower(Part):
    """The power that a design's LCOE is worked from.

    Where the pumps take nearly all, the node is infeasible, and its hardware is sized to ten times
    the rating or more. Crediting it with the rating alone gives a search a finite and very high
    LCOE to climb down from, where the true net power would give a pole and then negative costs.
    """

    def define(self) -> None:
        self.add_nodal_input("net_power", 10e6, units="W", desc="Net electric power")
        self.add_nodal_input("rated_power", 10e6, units="W", desc="Net power as sized")
        self.add_nodal_input("sizing_factor", 1, units="unitless", desc="Net power over the rating")
        self.add_nodal_input("net_fraction", 0.74, units="unitless", desc="Net over gross power")
        self.add_nodal_output("credited_power", units="W", desc="Net power that LCOE counts")

    def evaluate(self, given: Given) -> Outputs:
        starved = real(given.net_fraction) < LEAST_NET_FRACTION
        wanted = given.rated_power * given.sizing_factor
        return {"credited_power": where(starved, wanted, given.net_power)}
