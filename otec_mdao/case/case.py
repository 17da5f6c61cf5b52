"""A validated case, in SI."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import printable
from otec_mdao.mdao.layout import Layout
from otec_mdao.plants.plant import Plant, plant_cycles

FORMAT = 1


@dataclass
class Case:
    """All that describes one plant and what to do with it. `load_case` makes one."""

    name: str
    entries: dict[str, Entry] = field(repr=False)
    """As typed, with the overrides applied."""
    cycle: str = "closed"
    plant_options: dict[str, Any] = field(default_factory=dict, repr=False)
    """The plant's own options, such as `fluid`."""
    choices: dict[str, str] = field(default_factory=dict, repr=False)
    given: set[str] = field(default_factory=set, repr=False)
    """The estimates that are inputs in this case."""
    values: dict[str, float] = field(default_factory=dict, repr=False)
    """Every free input of the plant, by dotted name."""
    derived: set[str] = field(default_factory=set, repr=False)
    """The values that come from another key, such as a profile; they are not written out."""
    settings: dict[str, Any] = field(default_factory=dict, repr=False)
    """What the modules of `case.sections` read, each under its own keys."""
    notes: list[str] = field(default_factory=list, repr=False)
    warnings: list[str] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        # It comes from a file's name, and goes into titles, comments and a folder's name.
        self.name = printable(self.name)[:60]

    def plant(self, num_nodes: int = 1, mode: str = "design", **choices: str) -> Plant:
        """A new Group with this case's structure, and any more `choices`. Its inputs are not set."""
        plant = self.unchecked_plant(num_nodes, mode, choices)
        layout = self.layout if mode == "design" and not choices else plant.plan()
        plant.options["choices"] = {name: each.value for name, each in layout.choices.items()}
        plant.options["given"] = sorted(self.given & layout.estimates)
        return plant

    def unchecked_plant(self, num_nodes: int, mode: str, choices: dict[str, str]) -> Plant:
        """As `plant`, but with choices that it may not have: fit for `plan`, not for set-up."""
        return plant_cycles()[self.cycle](
            num_nodes=num_nodes,
            mode=mode,
            choices=self.choices | choices,
            given=sorted(self.given),
            **self.plant_options,
        )

    def following_inputs(self) -> set[str]:
        """The inputs left to defaults that follow the site, such as the saturation temperatures."""
        return self.plant().starting_values(self.values).keys() - self.entries.keys()

    @cached_property
    def layout(self) -> Layout:
        """The plan of the plant in design mode."""
        return self.unchecked_plant(1, "design", {}).plan()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "layout"}
