"""Parts wired by name, and which of them a variable reaches or needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.component import DataSheet, Given, NodalComponent

Values = dict[str, Array]


@dataclass(frozen=True)
class Link:
    """A part in a network, and the network's name for each of its variables."""

    name: str
    part: NodalComponent
    sheet: DataSheet
    inputs: dict[str, str]
    outputs: dict[str, str]
    section: str
    """The group of parts that it is in."""

    @property
    def path(self) -> str:
        """Where it is in its assembly."""
        return f"{self.section}.{self.name}_part"

    def given(self, values: Values) -> Values:
        """The part's inputs, by its own names."""
        return {local: values[name] for local, name in self.inputs.items()}

    def run(self, values: Values) -> None:
        """Add this part's outputs to `values`."""
        results = self.part.evaluate(Given(**self.given(values)))
        for local, name in self.outputs.items():
            values[name] = results[local]


def downstream(links: Sequence[Link], names: Iterable[str]) -> list[Link]:
    """The links that the named variables reach."""
    reached, found = set(names), []
    for link in links:
        if not reached.isdisjoint(link.inputs.values()):
            reached.update(link.outputs.values())
            found.append(link)
    return found


def upstream(links: Sequence[Link], names: Iterable[str]) -> list[Link]:
    """The links that the named variables need."""
    needed, found = set(names), []
    for link in reversed(links):
        if not needed.isdisjoint(link.outputs.values()):
            needed.update(link.inputs.values())
            found.append(link)
    return found[::-1]


def without(links: Sequence[Link], others: Iterable[Link]) -> list[Link]:
    """The links that are not among the `others`."""
    names = {link.name for link in others}
    return [link for link in links if link.name not in names]
