"""The values of `optimize.method`.

Each module here has `METHODS`: for each name, a function from a case to an OpenMDAO driver. The
driver finds the design variables, objective and constraints declared, and must leave the model
run at its answer.
"""

from collections.abc import Callable
from typing import Any

from otec_mdao.case.case import Case
from otec_mdao.core.discovery import modules_of


def methods() -> dict[str, Callable[[Case], Any]]:
    """Every method, with the default first."""
    found = {name: make for module in modules_of(__name__) for name, make in module.METHODS.items()}
    return {"slsqp": found["slsqp"]} | found
