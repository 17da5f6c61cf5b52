"""An exchanger's count from its area, or its velocity from its flow."""

from dataclasses import replace

from otec_mdao.components.base import POSITIVE
from otec_mdao.components.converter import Converter
from otec_mdao.components.part import Given, Outputs
from otec_mdao.core.status import Status


class Proportion(Converter):
    """Finds the input to which a specified result is proportional, or inversely so."""

    def define(self) -> None:
        alternative, trial = self.alternative, self.trial
        (self._result,), (self._input,) = alternative.keys, alternative.replaces
        # Geometry is among the free inputs. Leaving the others out keeps this out of Newton's loop.
        replaced = {name for each in trial.declared.alternatives for name in each.replaces}
        self._sheet.inputs |= {
            name: each
            for name, each in trial.inputs.items()
            if name in alternative.reads or not (name in self.computed or name in replaced)
        }
        self._copies = self.stages if alternative.is_total else 1
        self._sheet.inputs[self._result] = replace(
            trial.sheet.outputs[self._result],
            default=float(self._copies * trial.run({})[self._result]),
            limits=POSITIVE,
            hardware=True,
            size_exponent=1,
        )
        self.supply(self._input)
        self.headline(self._result)
        low, high = trial.inputs[self._input].limits
        reason = (
            f"{{name}} would be {{value}} at the {{part}}.{self._result} given, which is outside "
            "its limits"
        )
        self.require(self._input, Status.IMPOSSIBLE_PART, reason, above=low, below=high)

    def evaluate(self, given: Given) -> Outputs:
        ratio = getattr(given, self._result) / self.trial.run(vars(given))[self._result]
        usual = self.trial.inputs[self._input].default
        return {self._input: usual * (ratio / self._copies) ** self.alternative.exponent}
