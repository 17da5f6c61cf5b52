"""Given hardware at its design point, where all that was not given is sized to the duty.

A rating takes every size as an input. Here each that the user left out is computed by the part
that computes it in a design. So this flowsheet has a design's results, and any study can start
from it as it would from a design.
"""

from dataclasses import replace
from functools import partial

from otec_mdao.components.machines.generator import Generator
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.core.dual import Array
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.network import Link, Network
from otec_mdao.mdao.model.rewiring import Rewiring, try_part
from otec_mdao.plants.bookkeeping import LEAST_NET_FRACTION
from otec_mdao.plants.cost_parts import AsSized
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.given.exchangers import alternatives, exchangers_of
from otec_mdao.plants.given.nameplates import SIZE, turbines_of
from otec_mdao.plants.names import BORES, RATED


def take_design_point(sheet: Flowsheet, design: Flowsheet, billed: dict[str, str]) -> None:
    """Size what is neither given nor required. `billed` has nameplates' figures, by the duty's.

    Afterwards, an input that is hardware and not optional is one that the case must give.
    """
    required = _required(sheet)
    for name in required & sheet.inputs.keys():
        sheet.amend(name, hardware=True, optional=False)
    sizer = _Sizer(sheet, design, required, billed)
    hardware = [(name, x) for name, x in sheet.hardware() if sheet.inputs[name].hardware]
    sheet.estimates.update(name for name, _ in hardware if name not in required)
    for name, sized in hardware:
        if name in sheet.inputs and name not in sizer.kept:
            sizer.compute(sized, last=False)
    _match_discharges(sheet, design)
    _bill_nameplates(sheet, design, billed)
    for name, sized in hardware:
        if name in sheet.inputs and name not in sizer.kept:
            sizer.compute(sized, last=True)
    _add_net_margin(sheet)
    if parts := [x for x in sizer.parts if x.rpartition(".")[0] not in sizer.parts]:
        sheet.notes.append(
            "What the case does not give takes its design point from the duty in the case's own "
            f"sea: {', '.join(parts)}."
        )


def _required(sheet: Flowsheet) -> set[str]:
    """The exchangers' sizes and flows, the turbines' sizes and the intakes' bores."""
    names = {*BORES, *(each.names[SIZE] for each in turbines_of(sheet))}
    for pair in alternatives(sheet).items():
        names.update(pair)
    walls = {member.link.name for members in exchangers_of(sheet).values() for member in members}
    in_cycle = {link.name for link in Network(sheet.links, sheet.unknowns).loop}
    for member in sheet.members.values():
        if member.link.name in walls:
            size = member.link.part.size  # type: ignore[attr-defined]
            names.add(f"{member.prefix}.{size}")
        for charge in member.declared.charges:
            # A recuperator's area, and a boiler's conductance.
            if member.link.name in walls or (
                charge.item == "exchangers" and member.link.name in in_cycle
            ):
                names.add(member.names.get(charge.quantity, ""))
    return names & sheet.inputs.keys()


class _Sizer:
    """Brings parts of the design into the rating."""

    def __init__(
        self, sheet: Flowsheet, design: Flowsheet, required: set[str], billed: dict[str, str]
    ) -> None:
        self.sheet, self.design, self.billed = sheet, design, billed
        self.edit, self.designed = Rewiring(sheet), Rewiring(design)
        self.kept = required | {name for name in sheet.given if name in sheet.inputs}
        self.sized_as = {sized: name for name, sized in sheet.hardware()}
        self.parts: dict[str, None] = {}

    def compute(self, name: str, last: bool) -> None:
        """Have the design's part compute a variable, if that needs no rated power.

        The sizes that are billed come `last`, since a nameplate may stand in for the duty there.
        """
        link = self.designed.source(name)
        if link and isinstance(link.part, AsSized) == last and self._can_take(link):
            self._take(link)

    def _lacking(self, link: Link) -> list[str]:
        return [each for each in link.inputs.values() if each not in self.sheet.variables]

    def _can_take(self, link: Link) -> bool:
        for name in self._lacking(link):
            if name == RATED or name in self.design.unknowns:
                return False
            if (source := self.designed.source(name)) and not self._can_take(source):
                return False
        return True

    def _take(self, link: Link) -> None:
        sheet = self.sheet
        for name in self._lacking(link):
            if name not in sheet.variables and (source := self.designed.source(name)):
                self._take(source)
        for key, choice in self.design.choices.items():
            sheet.choices.setdefault(key, choice)
        own, member = self.edit.link(link.name), self.design.members.get(link.name)
        taken = sheet.outputs.keys() - set(own.outputs.values() if own else ())
        wanted = {
            local: name
            for local, name in link.outputs.items()
            if name not in taken and self.sized_as.get(name, name) not in self.kept
        }
        if isinstance(link.part, AsSized):
            inputs = {local: self.billed.get(name, name) for local, name in link.inputs.items()}
            link = replace(link, inputs=inputs)
        elif member and own:
            self.parts[link.name] = None
        else:
            self.parts |= dict.fromkeys(x for x in wanted.values() if x in sheet.inputs)
        if len(wanted) == len(link.outputs):
            self.edit.put(link, self.design.inputs)
            if member:
                sheet.members[link.name] = replace(member, link=link)
            return
        # Some of what it computes is given, so it runs beside the rating's part, for the rest.
        wanted = {local: name for local, name in wanted.items() if name not in sheet.outputs}

        def rule(x: dict[str, Array]) -> dict[str, Array]:
            found = try_part(link, {local: x[name] for local, name in link.inputs.items()})
            return {name: found[local] for local, name in wanted.items()}

        outputs = {name: self.design.outputs[name] for name in wanted.values()}
        self.edit.add(f"{link.name}_duty", link.inputs.values(), outputs, rule, self.design.inputs)


def _match_discharges(sheet: Flowsheet, design: Flowsheet) -> None:
    """Where a design counts its pipes from its rating, lay a discharge pipe for each intake."""
    for side in sheet.circuits:
        name, intakes = f"{side}_discharge.count", f"{side}_pipe.count"
        if name in sheet.inputs and name in design.outputs:
            rule = partial(_copy, name)
            Rewiring(sheet).add(name, [intakes], {name: sheet.inputs[name]}, rule)


def _copy(name: str, values: dict[str, Array]) -> dict[str, Array]:
    return dict(zip([name], values.values(), strict=True))


def _bill_nameplates(sheet: Flowsheet, design: Flowsheet, billed: dict[str, str]) -> None:
    """Add to `billed` the figures of the pumps, the stages and the generator that are given."""
    edit = Rewiring(sheet)
    for link in sheet.links_of(SeawaterPump):
        if "design_flow" in link.inputs:
            billed[link.outputs["power"]] = _bill_pump(edit, link, design.members[link.name].link)
            billed[link.inputs["flow"]] = link.inputs["design_flow"]
    for total in {sheet.totals[name] for name in billed if name in sheet.totals}:
        terms = [billed.get(name, name) for name, each in sheet.totals.items() if each == total]
        billed[total] = _bill_sum(edit, total, terms)
    for link in sheet.links_of(Generator):
        if "power_limit" in link.inputs:
            billed[link.outputs["power"]] = _bill_generator(edit, link, design, billed)


def _nameplate(name: str) -> str:
    prefix, _, word = name.rpartition(".")
    return f"{prefix}.nameplate_{word}"


def _bill_pump(edit: Rewiring, link: Link, designed: Link) -> str:
    read = {local: link.inputs.get(f"design_{local}", x) for local, x in designed.inputs.items()}
    name = _nameplate(link.outputs["power"])
    edit.add(
        name,
        read.values(),
        {name: Variable("W", "Electric power drawn at the design point")},
        lambda x: {name: try_part(designed, {each: x[read[each]] for each in read})["power"]},
    )
    return name


def _bill_sum(edit: Rewiring, total: str, terms: list[str]) -> str:
    name = _nameplate(total)
    variable = replace(edit.layout.outputs[total], desc="The stages' total, on their nameplates")
    edit.add(name, terms, {name: variable}, lambda x: {name: sum(x.values())})
    return name


def _bill_generator(edit: Rewiring, link: Link, design: Flowsheet, billed: dict[str, str]) -> str:
    """Its power before any is shed, so that the bill follows its limit and not the sea."""
    limit, efficiency, shaft = (
        link.inputs[x] for x in ("power_limit", "efficiency", "shaft_power")
    )
    shaft, name = billed.get(shaft, shaft), _nameplate(link.outputs["power"])
    rating = design.members[link.name].names["rated_power"]
    desc = "Electric power with the turbine at its design point, before any is shed"
    edit.add(
        name,
        [limit, efficiency, shaft],
        {name: Variable("W", desc), rating: design.outputs[rating]},
        lambda x: {name: x[shaft] * x[efficiency], rating: x[limit]},
        more=lambda part: part.show(limit),
    )
    return name


def _add_net_margin(sheet: Flowsheet) -> None:
    """A test plant may draw more than it makes, so this is a limit and not a status."""
    name, fraction = "plant.net_margin", "plant.net_fraction"
    variable = Variable("unitless", "Net over gross power against its minimum, a tenth")
    Rewiring(sheet).add(
        "net_margin",
        [fraction],
        {name: variable},
        lambda x: {name: x[fraction] - LEAST_NET_FRACTION * 1.001},
        more=lambda part: part.keep_positive(name),
    )
