"""A plant's parts, the streams between them, and all that they declare."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeVar

from otec_mdao.components.assumptions import Assumptions
from otec_mdao.components.declarations import Declarations, Load, Product
from otec_mdao.components.part import Part
from otec_mdao.components.seawater.pipe_wall import PipeCount
from otec_mdao.core.errors import InputError, suggest
from otec_mdao.core.registry import is_ours
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.component import DataSheet
from otec_mdao.mdao.model.links import Link
from otec_mdao.plants.bookkeeping import Size
from otec_mdao.plants.hardware import HardwareLayout, Slot
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.plants.slots import check_replacement, choose_type
from otec_mdao.plants.streams import QUANTITIES, End, Medium, Stream

Kind = TypeVar("Kind", bound=Part)
OWN_HARDWARE = ("*hardware",)
"""As `owned`: all the part's hardware, for a machine that each stage has one of."""


@dataclass(frozen=True)
class Member:
    """A part in its place."""

    link: Link
    declared: Declarations
    prefix: str
    """Where its settings are, such as `turbine`, which all the stages share."""
    results: str
    """Where its outputs are, such as `stage_1.turbine`."""
    priced_as: Part
    names: dict[str, str]
    """The dotted name of each of its variables."""


@dataclass(frozen=True)
class Circuit:
    """One intake's seawater, from the sea and back, by dotted names."""

    side: str
    exchanger: str
    parts: tuple[str, ...]
    """The prefixes of all that it passes through."""
    losses: tuple[str, ...]
    """The pressures that add up to the pump's."""
    intake_temperature: str
    inlet_temperature: str
    """At the exchanger, after any heat that the pipe has gained."""
    outlet_temperature: str
    heat_rate: str
    flow: str


@dataclass(frozen=True)
class Count:
    """A number of like parts in parallel, which a search may change, by dotted names."""

    name: str
    adjustment: str
    """The input that is added to the usual number."""
    size: str
    """The diameter of each."""
    margin: str
    """One less that diameter over the largest allowed."""


class Flowsheet(HardwareLayout):
    """Filled by a plant's `define`. Its power balance, cost, exergy and diagram follow from it."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.members: dict[str, Member] = {}
        self.streams: list[Stream] = []
        self.circuits: dict[str, Circuit] = {}
        self.inlets = {"warm": WARM, "cold": COLD}
        """The temperature at which each intake's water reaches its exchanger."""
        self.totals: dict[str, str] = {}
        """For a variable of one stage, the plant's total that is drawn or priced in its place."""
        self.accounts: dict[str, str] = {}
        """For a part's prefix, the term of the exergy balance that it is counted in."""
        self.cost_links: set[str] = set()
        """The parts that deal in money, whose figures belong to a whole year and not to a step."""
        self.costs: list[str] = []
        """The results that add up to `cost.total`."""
        self.unit_prices: set[str] = set()
        """The inputs that hold the price of a part's own equipment."""
        self.own_costs: dict[str, dict[str, str]] = {"items": {}, "running": {}, "replacements": {}}
        """The case's own lines of each kind: the key of each, and the name that the user gave it."""
        self.unmatched: dict[str, str] = {}
        """Inputs of users' parts that look like misnamed ones of ours, with the warning for each."""
        self._replaced: dict[Part, Part] = {}

    @property
    def assumptions(self) -> Assumptions:
        """The laws, the equipment and the defaults that the plant's preset chooses."""
        return self.shared["assumptions"]  # type: ignore[no-any-return]

    def is_plain(self, name: str) -> bool:
        """Whether the user has put a component there that is no `Part`, and so declares nothing."""
        return name in self.own_parts and not isinstance(self.own_parts[name], Part)

    def choose_part(self, name: str, usual: Kind, prefix: str | None = None) -> Kind:
        """What fills a slot: the user's own part, the `type` chosen, or else the `usual` one."""
        chosen: Any = choose_type(self, prefix or name, usual) if usual.slot else usual
        own = self.own_parts.get(name)
        if isinstance(own, Part) and own.slot == usual.slot:
            chosen = own
        if chosen is not usual:
            self._replaced[chosen] = usual
        return chosen  # type: ignore[no-any-return]

    def add(
        self,
        name: str,
        part: Part,
        prefix: str | None = None,
        *,
        results: str | None = None,
        owned: Collection[str] = (),
        offers: Any = None,
        **wires: Any,
    ) -> Member:
        """Add a part, or the one chosen for its slot, after those that feed it.

        Parameters
        ----------
        name
            The part's name in the plant, in its streams and in the option `parts`.
        part
            The usual part. A case's `<prefix>.type`, or the option `parts`, may replace it.
        prefix
            Its variable `x` is `prefix.x`, unless a stream or a wire names it. By default, `name`.
        results
            Another prefix for its outputs, as for one of several stages that share their inputs.
        owned
            The inputs that are its own although they are wired; with no wire, under `results`.
        offers
            A mapping of wires for variables that the part may not have.
        **wires
            The dotted name of each variable that is not `prefix.x`. It must match at both ends.
        """
        prefix, usual = prefix or name, self._replaced.get(part, part)
        if part is usual:
            part = self.choose_part(name, usual, prefix)
        if isinstance(own := self.own_parts.get(name), Part):
            part = own
        self.prepare(part, prefix)
        if is_replacement := part is not usual and not is_ours(part):
            self.share_options(usual)
        results = results or prefix

        def wire() -> tuple[Slot, DataSheet]:
            sheet = standard = part.data_sheet()
            declared = part.declared
            if is_replacement:
                standard = usual.data_sheet()
                declared = _inherit(declared, usual.declared, sheet.inputs | sheet.outputs)
            known = standard.inputs | standard.outputs | sheet.inputs | sheet.outputs
            if unknown := min(wires.keys() - known.keys(), default=None):
                hint = suggest(unknown, known)
                raise InputError(f"The wire {unknown} matches nothing in {name}. {hint}")
            hardware = (x for x, each in (standard.inputs | sheet.inputs).items() if each.hardware)
            mine = list(hardware if owned is OWN_HARDWARE else owned)
            apart = [*standard.outputs, *sheet.outputs, *mine] if results != prefix else ()
            names = dict(offers or {}) | {local: f"{results}.{local}" for local in apart}
            names |= self._from_streams(name, declared, sheet.inputs) | wires
            return Slot(part, sheet, declared, name, prefix, results, names, mine), standard

        slot, standard = wire()
        converters = self.converters_for(slot)
        if self.runs_as_designed(slot, converters):
            for each in (x for x in (part, usual) if "mode" in x.options):
                each.options["mode"] = "design"
            slot, standard = wire()
        link, names = self.place(slot, converters)
        if not is_ours(part):
            self.unmatched |= check_replacement(self, link, usual, standard, slot.wires, prefix)
        priced_as = usual if part.cost_part.__func__ is Part.cost_part else part  # type: ignore[attr-defined]
        self.members[name] = Member(link, slot.declared, prefix, results, priced_as, names)
        return self.members[name]

    def add_beside(self, member: Member, suffix: str, part: Part, **offers: str) -> Member:
        """Add a part that reads a member's variables by their own names, and shares its prefix."""
        name, offers = f"{member.link.name}_{suffix}", member.names | offers
        return self.add(name, part, member.prefix, results=member.results, offers=offers)

    def add_estimate(self, name: str, part: Part, output: str, **wires: Any) -> None:
        """Add a part that computes the dotted name `output`, unless the user gives that value."""
        self.estimates.add(output)
        if output not in self.given:
            self.add(name, part, output.rpartition(".")[0], **wires)

    def add_sizer(self, name: str, part: Part, output: str, **wires: Any) -> None:
        """As `add_estimate`, for the hardware `output`, which a plain rating takes as an input."""
        if self.sizes_hardware:
            self.add_estimate(name, part, output, **wires)
            if output not in self.given:
                self.sized_to_duty.append(output)

    def balance(self, name: str, size: Size, *, until_zero: str) -> None:
        """In a design, have Newton find the size `name`. In a rating it is hardware, and an input.

        Parameters
        ----------
        name
            The dotted name of a size, such as `condenser.tube_count`.
        size
            Its units, and a guess of it for each watt of net power.
        until_zero
            The dotted name of the residual that settles it.
        """
        if not self.designing:
            self.amend(name, hardware=True, size_exponent=1)
            return
        label = name.replace(".", "_")
        # Residuals are nearly linear in the logarithms of sizes, so long steps are safe.
        unknown = self.add_unknown(label, until_zero=until_zero, step_limit=10.0)
        self.add(label, size, "plant", log_ratio=unknown, size=name)

    def stream(self, medium: Medium, *path: str | End, closed: Any = False, **named: str) -> None:
        """Declare a flow through parts in turn; before adding them, for it to wire their ports.

        Parameters
        ----------
        medium
            What flows.
        *path
            Each stop is a part's name, or `part.side` for its ports `side_inlet` and `side_outlet`.
        closed
            Whether the last stop feeds the first.
        **named
            The dotted name of each quantity that is the same all the way.
        """
        if unknown := min(named.keys() - set(QUANTITIES), default=None):
            raise InputError(f"A stream has no {unknown}. {suggest(unknown, QUANTITIES)}")
        for source, sink in pairwise([*path, path[0]] if closed else path):
            self.streams.append(Stream(medium, _end(source, "outlet"), _end(sink, "inlet"), named))

    def name_of(self, stream: Stream, quantity: str, passed: int = 0) -> str | None:
        """The dotted name of one quantity of a stream, if any part so far gives it one."""
        if quantity in stream.named:
            return stream.named[quantity]
        for end in (stream.source, stream.sink):
            if member := self.members.get(end.part or ""):
                local = member.declared.ports.get(end.port, {}).get(quantity)
                if local in member.names:
                    return member.names[local]
        source = self.members.get(stream.source.part or "")
        if source and quantity in source.declared.conserved and passed < len(self.streams):
            for port in (stream.source.port.replace("outlet", "inlet"), "inlet"):
                if before := self.stream_at(source.link.name, port):
                    return self.name_of(before, quantity, passed + 1)
        return None

    def need(self, stream: Stream | None, quantity: str) -> str:
        """As `name_of`, for a quantity that the plant cannot do without."""
        if stream and (name := self.name_of(stream, quantity)):
            return name
        ends = f"from {stream.source.part} to {stream.sink.part}" if stream else "that is missing"
        raise InputError(f"No part gives the {quantity} of the stream {ends}.")

    def state_of(self, stream: Stream) -> dict[str, str]:
        """The dotted name of each quantity that is known of a stream."""
        return {each: name for each in QUANTITIES if (name := self.name_of(stream, each))}

    def stream_at(self, part: str, port: str) -> Stream | None:
        """The stream that is joined to a port."""
        end = End(part, port)
        return next((each for each in self.streams if end in (each.source, each.sink)), None)

    def _from_streams(
        self, name: str, declared: Declarations, inputs: Collection[str]
    ) -> dict[str, str]:
        wires: dict[str, str] = {}
        for port, quantities in declared.ports.items():
            if stream := self.stream_at(name, port):
                for quantity, local in quantities.items():
                    if local in inputs and (dotted := self.name_of(stream, quantity)):
                        wires.setdefault(local, dotted)
        return wires

    def check(self) -> None:
        super().check()
        for stream in self.streams:
            for end in (stream.source, stream.sink):
                if end.part is not None and end.part not in self.members:
                    raise InputError(
                        f"A stream of {stream.medium.name} passes through {end.part}, which this "
                        f"plant lacks. {suggest(end.part, self.members)}"
                    )

    def links_of(self, kind: type[Part]) -> list[Link]:
        """The parts of one class."""
        return [link for link in self.links if isinstance(link.part, kind)]

    def total_of(self, member: Member, local: str) -> str:
        """The dotted name of a member's variable, or of the stages' total of it."""
        return self.totals.get(member.names[local], member.names[local])

    @property
    def counts(self) -> list[Count]:
        """The pipes whose number is not given."""
        names = ("count", "count_adjustment", "diameter", "diameter_margin")
        pipes = (self.members[link.name].prefix for link in self.links_of(PipeCount))
        return [Count(*(f"{pipe}.{each}" for each in names)) for pipe in pipes]

    @property
    def loads(self) -> list[tuple[Member, Load]]:
        """All that draws electric power, by dotted names."""
        found: dict[str, tuple[Member, Load]] = {}
        for member in self.members.values():
            for each in member.declared.loads:
                power = self.total_of(member, each.power)
                work = each.work and self.total_of(member, each.work)
                found.setdefault(power, (member, replace(each, power=power, work=work)))
        return list(found.values())

    @property
    def products(self) -> list[tuple[Member, Product]]:
        """All that is sold beside electricity, by dotted names."""
        return [
            (member, replace(each, rate=member.names[each.rate], exergy=exergy))
            for member in self.members.values()
            for each in member.declared.products
            for exergy in [each.exergy and member.names[each.exergy]]
        ]

    def hardware(self) -> Iterator[tuple[str, str]]:
        """Each input of a rating that is no operating condition, and its name in a design."""
        for name, each in self.inputs.items():
            if not each.condition:
                part = name.rpartition(".")[0]
                yield name, f"{part}.{each.sized_as}" if each.sized_as else name


def _end(stop: str | End, direction: str) -> End:
    if isinstance(stop, End):
        return stop
    part, _, side = stop.partition(".")
    return End(part, f"{side}_{direction}" if side else direction)


def _inherit(own: Declarations, usual: Declarations, has: Mapping[str, Variable]) -> Declarations:
    """A replacement inherits the declarations that it does not make."""
    usual = replace(
        usual,
        charges=[x for x in usual.charges if x.via or x.quantity in has or "." in x.quantity],
        alternatives=[x for x in usual.alternatives if has.keys() >= set(x.replaces)],
        nameplate=usual.nameplate if has.keys() >= {*(usual.nameplate or {}).values()} else None,
        loads=[replace(each, work=each.work if each.work in has else None) for each in usual.loads],
    )
    # A replacement for a seawater pump is still priced by its flow.
    sizes = {
        x.item: x.sizes for x in usual.charges if not x.via and has.keys() >= {*x.sizes.values()}
    }
    charges = [replace(x, sizes=x.sizes or sizes.get(x.item, {})) for x in own.charges]
    own = replace(own, charges=charges)
    return replace(usual, **{name: x for name, x in vars(own).items() if x})
