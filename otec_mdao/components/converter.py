"""Components that work out a part's inputs from other keys, by running that part on trial values."""

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from otec_mdao.components.declarations import Alternative, Declarations
from otec_mdao.core.dual import Array
from otec_mdao.core.status import Status
from otec_mdao.core.validity import watch_ranges
from otec_mdao.core.variable import Variable
from otec_mdao.correlations.curves import Curves
from otec_mdao.mdao.model.component import DataSheet, Given, NodalComponent, Outputs
from otec_mdao.mdao.model.requirement import Requirement


@dataclass(frozen=True)
class Trial:
    """A part with its declarations, which can be run outside its plant."""

    part: Any
    sheet: DataSheet
    declared: Declarations

    def run(self, values: Mapping[str, Array]) -> Outputs:
        """Its inputs and outputs, with defaults for the inputs that `values` lacks. It never warns."""
        inputs = {name: values.get(name, np.float64(x.default)) for name, x in self.inputs.items()}
        with watch_ranges(), np.errstate(all="ignore"):
            return inputs | self.part.evaluate(Given(**inputs))  # type: ignore[no-any-return]

    @property
    def inputs(self) -> dict[str, Variable]:
        """The part's inputs."""
        return self.sheet.inputs

    def designed(self) -> "Trial":
        """The same part in design mode."""
        twin = copy(self.part)
        # The twin is never set up, so its options need only be read.
        twin.options = dict(self.part.options.items()) | {"mode": "design"}
        sheet = twin.data_sheet()
        return Trial(twin, sheet, twin.declared if twin.declared.ports else self.declared)


class AtDesignPoint(NodalComponent):
    """Some `outputs` of a part in design mode, from those of its inputs that are in `inputs`."""

    def __init__(self, designed: Trial, inputs: Collection[str], outputs: Collection[str]) -> None:
        super().__init__()
        self._designed, self._reads, self._gives = designed, inputs, outputs

    def define(self) -> None:
        self._sheet.inputs |= {name: self._designed.inputs[name] for name in self._reads}
        self._sheet.outputs |= {name: self._designed.sheet.outputs[name] for name in self._gives}

    def evaluate(self, given: Given) -> Outputs:
        return self._designed.run(vars(given))


class Converter(NodalComponent):
    """Computes inputs of a part from the keys of one of its alternatives.

    A variable that has the name of one of the part's inputs is that input.

    Parameters
    ----------
    trial
        The part, in rating mode.
    alternative
        The declaration that it serves.
    computed
        The part's variables that earlier parts compute.
    curve
        The part's vendor curves, if it has any.
    stages
        The number of stages that share the part's size.
    """

    per_stage: ClassVar[bool] = False
    """Each stage has its own, and does not share the first stage's."""
    mode: ClassVar[str] = "rating"
    """The mode in which the part then runs."""

    def __init__(
        self,
        trial: Trial,
        alternative: Alternative,
        computed: Collection[str],
        curve: Curves | None,
        stages: int,
    ) -> None:
        super().__init__()
        self.trial, self.alternative, self.computed = trial, alternative, computed
        self.curve, self.stages = curve, stages
        self.priced: dict[str, str] = {}
        """For an output of the part, the output of this that is priced in its place."""
        self.duty: dict[str, str] = {}
        """For an input of this that may be left out, the part's variable that it then equals."""

    def supply(self, name: str, internal: bool = False) -> None:
        """Declare that this computes the part's input `name`."""
        each = self.trial.inputs[name]
        self._sheet.outputs[name] = Variable(
            each.units, each.desc, shown=each.shown, density=each.density, internal=internal
        )

    def require_number(self, name: str, status: Status, reason: str) -> None:
        """Declare that a node has failed where an output could not be worked out."""
        needed = Requirement(name, self._sheet.outputs[name], np.isfinite, status, reason)
        self._sheet.requirements.append(needed)
