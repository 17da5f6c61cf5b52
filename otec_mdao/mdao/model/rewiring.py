"""Changing what a finished layout takes and what it computes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.core.errors import InputError
from otec_mdao.core.status import Status
from otec_mdao.core.validity import watch_ranges
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.component import Given, NodalComponent, Outputs, Requirement
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.network import Link, Network

Rule = Callable[[dict[str, Array]], Mapping[str, Array]]
"""From a formula's inputs to its outputs, both by dotted name."""


def _local(name: str) -> str:
    return name.replace(".", ":")


class Formula(NodalComponent):
    """A few variables worked out from others. `more` may declare margins and requirements."""

    def __init__(
        self,
        inputs: Mapping[str, Variable],
        outputs: Mapping[str, Variable],
        rule: Rule,
        more: Callable[["Formula"], None] | None = None,
    ) -> None:
        super().__init__()
        self._takes, self._gives, self._rule, self._more = inputs, outputs, rule, more

    def define(self) -> None:
        self._sheet.inputs |= {_local(name): each for name, each in self._takes.items()}
        self._sheet.outputs |= {_local(name): each for name, each in self._gives.items()}
        if self._more:
            self._more(self)

    def evaluate(self, given: Given) -> Outputs:
        found = self._rule({name: getattr(given, _local(name)) for name in self._takes})
        return {_local(name): found[name] for name in self._gives}

    def show(self, *names: str) -> None:
        """As `headline`, by dotted names."""
        self.headline(*map(_local, names))

    def demand(self, name: str, status: Status, reason: str, **ends: float) -> None:
        """As `require`, by a dotted name."""
        self.require(_local(name), status, reason, **ends)

    def demand_number(self, name: str, status: Status, reason: str) -> None:
        """Declare that a node is no result where an output could not be worked out."""
        local = _local(name)
        needed = Requirement(local, self._sheet.outputs[local], np.isfinite, status, reason)
        self._sheet.requirements.append(needed)

    def keep_positive(self, name: str) -> None:
        """Make an output a margin."""
        self._sheet.margins.append(_local(name))


def try_part(link: Link, values: Mapping[str, Array]) -> Outputs:
    """A part's outputs, with defaults for the inputs that `values` lacks, and with no warnings."""
    defaults = {local: np.float64(each.default) for local, each in link.sheet.inputs.items()}
    with watch_ranges(), np.errstate(all="ignore"):
        return link.part.evaluate(Given(**defaults | dict(values)))


def powers_of(link: Link, output: str) -> dict[str, float]:
    """For each input that moves an output at the defaults, the power that it goes as there."""
    defaults = {local: np.float64(each.default) for local, each in link.sheet.inputs.items()}
    found = try_part(link, {local: Dual(x, {local: 1.0}) for local, x in defaults.items()})[output]
    with np.errstate(all="ignore"):
        return {
            str(local): float(slope * defaults[str(local)] / plain(found))
            for local, slope in slopes_of(found).items()
        }


class Rewiring:
    """Edits to a layout's links. Each takes effect at once, with the links put back in order."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def link(self, name: str) -> Link | None:
        """The link of this name."""
        return next((each for each in self.layout.links if each.name == name), None)

    def source(self, variable: str) -> Link | None:
        """The link that computes a variable."""
        return next((each for each in self.layout.links if variable in each.outputs.values()), None)

    def moved_by(self, names: Iterable[str]) -> set[str]:
        """These variables, Newton's unknowns, and all that either reaches."""
        names = {*names, *self.layout.unknowns}
        reached = Network(self.layout.links, {}).downstream(names)
        return names | {name for link in reached for name in link.outputs.values()}

    def put(self, link: Link, declared: Mapping[str, Variable] | None = None) -> None:
        """Add a link, or replace its namesake. `declared` describes the free inputs that it brings."""
        links = [link if each.name == link.name else each for each in self.layout.links]
        self.layout.relink(_in_order(links if self.link(link.name) else [*links, link]), declared)

    def add(
        self,
        name: str,
        inputs: Iterable[str],
        outputs: Mapping[str, Variable],
        rule: Rule,
        declared: Mapping[str, Variable] | None = None,
        more: Callable[[Formula], None] | None = None,
    ) -> None:
        """Add a `Formula`. An output that was a free input is one no longer."""
        known = dict(declared or {}) | self.layout.variables
        # The part that reads an input has the usual value, which its source does not know.
        for link in self.layout.links:
            for local, dotted in link.inputs.items():
                if dotted in self.layout.outputs:
                    known[dotted] = replace(known[dotted], default=link.sheet.inputs[local].default)
        takes = {each: known[each] for each in inputs}
        outputs = {each: replace(x, hardware=False, search=None) for each, x in outputs.items()}
        part = self.layout.share_options(Formula(takes, outputs, rule, more))
        wires = ({_local(each): each for each in names} for names in (takes, outputs))
        self.put(Link(name.replace(".", "_"), part, part.data_sheet(), *wires), takes)

    def release(self, name: str, variable: Variable) -> tuple[str, bool]:
        """Make an output a free input. Gives the name under which its part now computes it, and
        whether a summary showed it."""
        link = self.source(name)
        assert link is not None
        prefix, _, word = name.rpartition(".")
        computed = f"{prefix}.computed_{word}"
        local = next(each for each, dotted in link.outputs.items() if dotted == name)
        shown = local in link.sheet.headlines
        sheet = replace(
            link.sheet,
            outputs=link.sheet.outputs | {local: replace(link.sheet.outputs[local], internal=True)},
            headlines=[each for each in link.sheet.headlines if each != local],
        )
        self.put(
            replace(link, sheet=sheet, outputs=link.outputs | {local: computed}), {name: variable}
        )
        return computed, shown


def _in_order(links: list[Link]) -> list[Link]:
    """Each link after those that feed it, and otherwise as they stand."""
    sources = {name: link for link in links for name in link.outputs.values()}
    ordered: dict[str, Link] = {}
    waiting: list[str] = []

    def place(link: Link) -> None:
        if link.name in waiting:
            circle = ", ".join(waiting[waiting.index(link.name) :])
            raise InputError(f"These parts each need another's results: {circle}.")
        if link.name not in ordered:
            waiting.append(link.name)
            for name in link.inputs.values():
                if name in sources:
                    place(sources[name])
            ordered[waiting.pop()] = link

    for link in links:
        place(link)
    return list(ordered.values())
