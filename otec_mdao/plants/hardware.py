"""How a plant takes its hardware: in the way that its user states it, or sized to its duty.

A rating takes every size as an input. A rating case first runs at its design point, where each part
that the case leaves unsized is in design mode. That gives it a design's results, so any study can
start from it as it would from a design.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from otec_mdao.components.converter import AtDesignPoint, Converter, Trial
from otec_mdao.components.declarations import CURVE, Alternative
from otec_mdao.core.errors import InputError, KeyedError
from otec_mdao.correlations.curves import Curves
from otec_mdao.mdao.model.component import NodalComponent
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.links import Link
from otec_mdao.plants.bookkeeping import AsSized, Mismatch


@dataclass(frozen=True)
class Slot(Trial):
    """A part that is about to be added, with the names that `Flowsheet.add` gives it."""

    name: str
    prefix: str
    results: str
    wires: dict[str, str]
    owned: Collection[str]

    def dotted(self, local: str) -> str:
        """The dotted name of one of its variables."""
        return self.wires.get(local) or f"{self.prefix}.{local}"

    def sized(self) -> list[str]:
        """Its hardware inputs that it computes in design mode."""
        hardware = {name: each for name, each in self.inputs.items() if each.hardware}
        outputs = self.designed().sheet.outputs if hardware and "mode" in self.part.options else {}
        return [name for name, each in hardware.items() if (each.sized_as or name) in outputs]


class HardwareLayout(Layout):
    """A layout that acts on the alternatives which its parts declare."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.at_design_point = False
        """In a rating: the hardware that is not specified is sized to the duty."""
        self.curves: Mapping[str, Curves] = {}
        """Vendors' curves, by their parts' prefixes."""
        self.stages: dict[str, int] = {}
        """By prefix, the number of exchangers in series that share one size."""
        self.alternatives: list[Alternative] = []
        """The keys that stand for each other in this plant, by dotted names."""
        self.nameplates: dict[str, str] = {}
        """Maps each operating variable to the nameplate variable that is priced in its place."""
        self.sized_to_duty: list[str] = []
        self._specified: dict[str, str] = {}

    @property
    def designing(self) -> bool:
        """Whether the sizes are unknown."""
        return bool(self.shared["mode"] == "design")

    @property
    def sizes_hardware(self) -> bool:
        """Whether the hardware that follows the duty, such as walls and pumps, is computed."""
        return self.designing or self.at_design_point

    @property
    def proportional(self) -> dict[str, str]:
        """For each area or flow that a rating may specify, the input that it stands for."""
        return {each.keys[0]: each.replaces[0] for each in self.alternatives if each.exponent}

    def priced(self, name: str) -> str:
        """The variable at which `name` is priced: its nameplate's, or else itself."""
        return self.nameplates.get(name, name)

    def specify(self, name: str, reason: str = "") -> str:
        """Make an input of a result that a later part computes. Returns their `Mismatch`'s name."""
        self._specified[name] = reason
        return f"{name}_mismatch"

    def add_copies(self, name: str, copies: Mapping[str, str]) -> None:
        """Add a part that repeats each of a design's variables under another name, for a rating."""
        wires = {f"now_{index}": each for index, each in enumerate(copies)}
        wires |= {f"sized_{index}": each for index, each in enumerate(copies.values())}
        variables = self.variables
        self._supply(name, AsSized([variables[each] for each in copies]), wires)

    def converters_for(self, slot: Slot) -> list[Converter]:
        """Note a part's alternatives, and make a converter for each one that is specified."""
        converters, curve = [], self.curves.get(slot.prefix)
        for declared in slot.declared.alternatives:
            if declared.converter and not self._is_offered(slot, declared):
                continue
            is_own = (
                declared.converter and declared.converter.per_stage and CURVE not in declared.keys
            )
            keys = tuple(f"{slot.results if is_own else slot.prefix}.{x}" for x in declared.keys)
            each = replace(declared, keys=keys, replaces=tuple(map(slot.dotted, declared.replaces)))
            self.alternatives.append(each)
            if not declared.converter:
                continue
            if CURVE not in declared.keys:
                self.estimates.update(keys)
            if self.at_design_point and declared.exponent:
                self.amend(each.replaces[0], hardware=True)
            # A curve is read at a flow, which must be known before the exchanger is run.
            is_implied = curve and (declared.is_flow or CURVE in declared.keys)
            if is_implied or self.given.intersection(keys):
                computed = {local for local, name in slot.wires.items() if name in self.outputs}
                computed |= {local for local in slot.inputs if slot.dotted(local) in self.outputs}
                stages = self.stages.get(slot.prefix, 1)
                converters.append(declared.converter(slot, declared, computed, curve, stages))
                self._take(slot, converters[-1], each)
        return converters

    def _is_offered(self, slot: Slot, declared: Alternative) -> bool:
        """Whether a rating could specify it here: not if an earlier stage has settled it."""
        if self.designing or any(slot.dotted(each) in self.outputs for each in declared.replaces):
            return False
        return not declared.exponent or (
            declared.keys[0] in slot.sheet.outputs and declared.replaces[0] in slot.inputs
        )

    def _take(self, slot: Slot, converter: Converter, each: Alternative) -> None:
        key = next((key for key in each.keys if key in self.given), each.keys[0])
        try:
            sheet = converter.data_sheet()
        except InputError as error:
            raise KeyedError(key, f"{key} {error}.") from None
        supplied = tuple(slot.dotted(name) for name in sheet.outputs if name in slot.inputs)
        self.alternatives.append(Alternative(each.keys, supplied, reversible=False))
        if each.exponent:
            reason = (
                f"{key} is not in proportion to {supplied[0]} in this {{part}}: give that instead"
            )
            self.specify(key, reason)
        elif CURVE not in converter.alternative.keys:
            stated = {f"{slot.results}.{name}": x for name, x in sheet.inputs.items() if x.hardware}
            self.estimates.update(stated)
            if lacking := [k for k, x in stated.items() if not x.optional and k not in self.given]:
                raise KeyedError(key, f"{key} also needs {' and '.join(lacking)}.")

    def runs_as_designed(self, slot: Slot, converters: list[Converter]) -> bool:
        """Whether a part of a rating is to be in design mode."""
        if converters or not self.at_design_point:
            return any(each.mode == "design" for each in converters)
        sized = slot.sized()
        if not sized or sized != self._left_to_duty(slot, sized):
            return False
        self.sized_to_duty.append(slot.name)
        return True

    def _left_to_duty(self, slot: Slot, sized: list[str]) -> list[str]:
        free = {slot.dotted(name): name for name in sized if not slot.inputs[name].size_exponent}
        self.estimates.update(free.keys() - self.outputs.keys())
        return [
            x for name, x in free.items() if name not in self.given and name not in self.outputs
        ]

    def place(self, slot: Slot, converters: list[Converter]) -> tuple[Link, dict[str, str]]:
        """Connect a part and all that serves it. Returns its link, and its variables' dotted names."""
        for converter in converters:
            if converter.per_stage:
                slot.wires.update(
                    {x: f"{slot.results}.{x}" for x in converter.data_sheet().outputs}
                )
        names = {local: slot.dotted(local) for local in (*slot.inputs, *slot.sheet.outputs)}
        specified = [local for local in slot.sheet.outputs if names[local] in self._specified]
        for local in specified:
            slot.sheet.outputs[local] = replace(slot.sheet.outputs[local], internal=True)
            slot.sheet.headlines = [each for each in slot.sheet.headlines if each != local]
        wires = slot.wires | {local: f"{names[local]}_computed" for local in specified}
        link = self.connect(slot.name, slot.part, slot.sheet, slot.prefix, wires, slot.owned)
        for converter in converters:
            self._add_converter(slot, converter)
        for local in specified:
            name = names[local]
            part = Mismatch(slot.sheet.outputs[local], self._specified.pop(name))
            ends = {"computed": wires[local], "specified": name, "mismatch": f"{name}_mismatch"}
            self._supply(f"{slot.name}_{local}_mismatch", part, ends)
        if self.at_design_point and (sized := slot.sized()):
            self._add_design_point(slot, sized)
        return link, names

    def _supply(
        self, name: str, part: NodalComponent, wires: Mapping[str, str], owned: Collection[str] = ()
    ) -> None:
        sheet = self.share_options(part).data_sheet()
        self.connect(name, part, sheet, name, wires, owned, feeds_earlier=True)

    def _add_converter(self, slot: Slot, converter: Converter) -> None:
        sheet, prefix = converter.data_sheet(), slot.results if converter.per_stage else slot.prefix
        wires = {
            local: slot.dotted(local) if local in slot.inputs else f"{prefix}.{local}"
            for local in (*sheet.inputs, *sheet.outputs)
        }
        name = f"{slot.name}_{converter.alternative.keys[0]}"
        self._supply(name, converter, wires, sheet.inputs.keys() - slot.inputs.keys())
        self.nameplates |= {slot.dotted(local): wires[x] for local, x in converter.priced.items()}
        copies = {slot.dotted(duty): wires[local] for local, duty in converter.duty.items()}
        if self.at_design_point and (
            left := {k: x for k, x in copies.items() if x not in self.given}
        ):
            self.add_copies(f"{name}_duty", left)

    def _add_design_point(self, slot: Slot, sized: list[str]) -> None:
        """For a part with some hardware specified, size the rest, and find what it is priced at."""
        designed = slot.designed()
        wires = {local: slot.dotted(local) for local in (*designed.inputs, *sized)}
        if left := self._left_to_duty(slot, sized):
            own = designed.inputs.keys() - slot.inputs.keys()
            left += [x for x in designed.sheet.outputs if x not in slot.inputs | slot.sheet.outputs]
            wires |= {local: f"{slot.results}.{local}" for local in left}
            self._supply(
                f"{slot.name}_duty", AtDesignPoint(designed, designed.inputs, left), wires, own
            )
            self.sized_to_duty.append(slot.name)
        for local in sized:
            if other := slot.inputs[local].sized_as:
                self.add_copies(f"{slot.name}_{other}", {wires[local]: f"{slot.results}.{other}"})
                slot.sheet.headlines.append(local)
        if slot.declared.nameplate is not None:
            self.nameplates |= {wires[x]: wires[y] for x, y in slot.declared.nameplate.items()}
            wires = {x: self.priced(wires[x]) for x in designed.inputs if x in slot.inputs}
            part = AtDesignPoint(designed, list(wires), ["power"])
            power = self.nameplates[slot.dotted("power")] = f"{slot.results}.nameplate_power"
            self._supply(f"{slot.name}_nameplate", part, wires | {"power": power})

    def check(self) -> None:
        if self._specified:
            name = min(self._specified)
            raise KeyedError(name, f"{name} cannot be given, since no part of this plant has it.")
        super().check()
        taken = {key for each in self.alternatives for key in each.keys}
        if unused := min({f"{prefix}.{CURVE}" for prefix in self.curves} - taken, default=None):
            raise KeyedError(unused, f"{unused}: this part of this plant takes no curve.")
        if self.at_design_point:
            self.estimates.update(
                name for name, x in self.inputs.items() if x.hardware and x.optional
            )
            parts = self.sized_to_duty
            if listed := ", ".join(x for x in parts if x.rpartition(".")[0] not in parts):
                self.notes.append(
                    "What the case does not give takes its design point from the duty in the case's "
                    f"own sea: {listed}."
                )
