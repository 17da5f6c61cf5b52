"""What every plant shares: its options, its site, its seawater circuits and its power balance."""

from collections.abc import Mapping
from typing import ClassVar

from otec_mdao.components.base import MODES
from otec_mdao.components.exchanger import Exchanger, exchanger_kinds
from otec_mdao.components.seawater_pump import SeawaterPump
from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.discovery import exports
from otec_mdao.core.errors import KeyedError
from otec_mdao.mdao.assembly import Assembly
from otec_mdao.mdao.layout import Layout
from otec_mdao.plants.bookkeeping import PowerBalance, RatingMismatch, Size
from otec_mdao.plants.piping import add_pipe
from otec_mdao.properties.sources import SOURCES


class Plant(Assembly):
    """A plant in `design` mode finds its sizes; in `rating` mode, its temperatures."""

    cycle: ClassVar[str]
    """Its `plant.cycle` in a case file."""
    shared_options = ("num_nodes", "mode", "fluid", "properties")

    def initialize(self) -> None:
        super().initialize()
        declare = self.options.declare
        declare(
            "mode", default=MODES[0], values=MODES, desc="Size the plant, or run given hardware"
        )
        declare(
            "fluid", default="ammonia", types=str, desc="Working fluid: a CoolProp name or alias"
        )
        declare("properties", default=SOURCES[0], values=SOURCES, desc="Source of properties")

    @property
    def designing(self) -> bool:
        """Whether the sizes are unknown."""
        return bool(self.options["mode"] == "design")

    def starting_values(self, values: Mapping[str, float]) -> dict[str, float]:
        """The defaults that depend on other inputs, such as the site's temperatures."""
        return {}

    def independent(self, layout: Layout, values: Mapping[str, float]) -> dict[str, float]:
        """`values`, and the defaults of all other inputs but the `starting_values`."""
        defaults = {name: variable.default for name, variable in layout.inputs.items()}
        dependent = self.starting_values(defaults)
        return {name: value for name, value in defaults.items() if name not in dependent} | dict(
            values
        )

    def complete(self, layout: Layout, values: Mapping[str, float]) -> dict[str, float]:
        """A value for every input: from `values`, or else its default."""
        known = self.independent(layout, values)
        known = self.starting_values(known) | known
        return {name: known[name] for name in layout.inputs}

    def check(self, values: Mapping[str, float]) -> None:
        """Refuse inputs that contradict each other. `values` lacks the `starting_values` not given."""
        self._check_warmer(values, "site.warm_temperature", "site.cold_temperature")

    @staticmethod
    def _check_warmer(values: Mapping[str, float], warmer: str, colder: str) -> None:
        if warmer in values and colder in values and values[warmer] <= values[colder]:
            first, second = (f"{values[name] - ZERO_CELSIUS:.6g} degC" for name in (warmer, colder))
            raise KeyedError(
                warmer, f"{warmer} ({first}) must be above {colder} ({second}). Are they swapped?"
            )

    def search_bounds(self, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        """The design variables' bounds that depend on other inputs. Users' bounds are cut to them."""
        return {}

    def search_guards(self) -> dict[str, float]:
        """Outputs that an optimiser keeps above these values, so that its trials can be computed."""
        return {}

    def add_size(self, layout: Layout, name: str, until_zero: str, size: Size) -> None:
        """In design mode, have Newton find the size `name`; in rating mode it stays an input."""
        if self.designing:
            label = name.replace(".", "_")
            # Residuals are nearly linear in the logarithms of sizes, so long steps are safe.
            unknown = layout.add_unknown(label, until_zero=until_zero, step_limit=10.0)
            layout.add(label, size, "plant", log_ratio=unknown, size=name)

    def add_exchanger_size(self, layout: Layout, name: str, exchanger: Exchanger) -> None:
        """The size at which the exchanger `name` has the duty that the cycle needs."""
        sized = layout.prepare(exchanger, name).data_sheet().inputs[exchanger.size]
        size = Size(exchanger.size_per_watt, sized.units, sized.desc)
        self.add_size(layout, f"{name}.{exchanger.size}", f"{name}.heat_mismatch", size)

    def choose_exchanger(self, layout: Layout, role: str, default: str) -> Exchanger:
        """The exchanger that the choice `<role>.type` names."""
        kinds = exchanger_kinds(role)
        allowed = sorted(kinds, key=lambda kind: (kind != default, kind))
        if (
            role == "condenser"
            and "direct" in str(self.options["choices"].get("condenser.type")).lower()
        ):
            raise KeyedError(
                "condenser.type",
                "a direct-contact condenser mixes the vapour with the sea, so it needs plant.cycle: open. "
                f"Choose from: {', '.join(allowed)}.",
            )
        return kinds[layout.choose(f"{role}.type", allowed, f"Kind of {role}")]()

    def add_exchanger(
        self,
        layout: Layout,
        name: str,
        exchanger: Exchanger,
        inlet: str,
        link: str | None = None,
        **wires: str,
    ) -> None:
        """An exchanger fed with seawater at the temperature `inlet`, and what sizes it.

        Several with one `name` share their size and geometry; each has its own `link` and `wires`.
        """
        if f"{name}.{exchanger.size}" not in layout.variables:
            self.add_exchanger_size(layout, name, exchanger)
            for output, part in exchanger.hardware_estimates().items() if self.designing else ():
                warmest = {"design_temperature": "site.warm_temperature"}
                layout.add_estimate(f"{name}_{output}", part, f"{name}.{output}", **warmest)
        wires |= {"seawater_inlet_temperature": inlet, "salinity": "site.salinity"}
        wires.setdefault("fluid_inlet_temperature", "condenser.saturation_temperature")
        layout.add(link or name, exchanger, name, **wires)

    def add_seawater_circuit(self, layout: Layout, side: str, exchanger: str) -> None:
        """The `warm` or `cold` pipe and pump that serve an exchanger."""
        pipe, flow = f"{side}_pipe", f"{exchanger}.seawater_flow"
        # Stages that each have a given pressure drop put their sum under another name.
        total = f"{exchanger}.total_pressure_drop"
        add_pipe(
            layout,
            pipe,
            flow=flow,
            temperature=f"site.{side}_temperature",
            salinity="site.salinity",
            exchanger_pressure_drop=total
            if total in layout.outputs
            else f"{exchanger}.pressure_drop",
        )
        wires = {
            "flow": flow,
            "density": f"{pipe}.density",
            "pressure_rise": f"{pipe}.pump_pressure",
        }
        layout.add(f"{side}_pump", SeawaterPump(), None, **wires)

    def add_power_balance(self, layout: Layout, *loads: str) -> None:
        """Net power, from the generator and the parts named in `loads`; in design, its mismatch."""
        wires = {load.replace(".", "_"): f"{load}.power" for load in loads}
        layout.add(
            "power_balance",
            PowerBalance(tuple(wires)),
            "plant",
            generator_power="generator.power",
            **wires,
        )
        if self.designing:
            layout.add("rating_mismatch", RatingMismatch(), "plant")


def plant_cycles() -> dict[str, type[Plant]]:
    """The public plants, by their `plant.cycle` in a case file; the closed cycle comes first."""
    plants = sorted(exports("otec_mdao.plants").values(), key=lambda plant: plant.cycle != "closed")
    return {plant.cycle: plant for plant in plants}
