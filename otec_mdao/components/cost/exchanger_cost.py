"""Net watts per dollar of heat exchanger."""

from otec_mdao.components.base import NOT_NEGATIVE
from otec_mdao.components.cost.prices import BENTON_YEAR
from otec_mdao.components.part import Given, Outputs, Part


class ExchangerCost(Part):
    """The figure of merit of Benton (1977), in which only the exchangers cost anything."""

    dollar_year = BENTON_YEAR

    def initialize(self) -> None:
        super().initialize()
        self.options.declare(
            "exchangers",
            default=("evaporator", "condenser"),
            types=(tuple, list),
            desc="Each of these has an input <name>_cost",
        )

    def define(self) -> None:
        add = self.add_nodal_input
        for name in self.options["exchangers"]:
            add(f"{name}_cost", 2e6, units="USD", desc=f"Cost of the {name}", limits=NOT_NEGATIVE)
        add("net_power", 10e6, units="W", desc="Net electric power")
        self.add_nodal_output("total", units="USD", desc="Cost of the exchangers only, in {money}")
        self.add_nodal_output(
            "wpd", units="W/USD", desc="Net power over the exchangers' cost, in {money}"
        )
        self.headline("total", "wpd")

    def evaluate(self, given: Given) -> Outputs:
        total = sum(getattr(given, f"{name}_cost") for name in self.options["exchangers"])
        return {"total": total, "wpd": given.net_power / total}
