"""The implicit component that closes a loop of explicit parts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import openmdao.api as om


@dataclass(frozen=True)
class Unknown:
    """A number of order one that Newton varies until the variable `residual` is zero."""

    residual: str
    guess: float = 0.0
    step_limit: float = 2.0


class Balance(om.ImplicitComponent):
    """Holds the unknowns. The residual of each is an input, `<unknown>_residual`."""

    def initialize(self) -> None:
        self.options.declare("num_nodes", default=1, types=int, desc="Number of points")
        self.options.declare("unknowns", types=dict, recordable=False, desc="Unknowns by name")

    def setup(self) -> None:
        nodal = {"shape": self.options["num_nodes"], "units": "unitless"}
        for name, unknown in self.options["unknowns"].items():
            desc = f"The unknown that brings {unknown.residual} to zero"
            self.add_output(name, unknown.guess, desc=desc, **nodal)
            self.add_input(f"{name}_residual", 0.0, desc=f"The residual of {name}", **nodal)
            self.declare_partials(name, f"{name}_residual", diagonal=True)
            self.declare_partials(name, name, diagonal=True)

    def apply_nonlinear(self, inputs: Any, outputs: Any, residuals: Any) -> None:
        for name in self.options["unknowns"]:
            residuals[name] = inputs[f"{name}_residual"]

    def linearize(self, inputs: Any, outputs: Any, partials: Any) -> None:
        """A node whose residuals are NaN keeps its unknowns, so that the others have derivatives."""
        names = self.options["unknowns"]
        failed = ~np.isfinite(sum(inputs[f"{name}_residual"] for name in names))
        for name in names:
            partials[name, f"{name}_residual"], partials[name, name] = 1.0 * ~failed, 1.0 * failed
