"""Design ocean thermal energy plants with OpenMDAO, from tube to cost of energy.

OpenMDAO imports plugins into unrelated runs, so this module loads nothing heavy.
"""

from importlib import import_module
from typing import Any

from otec_mdao.core.errors import InputError, NoPlantError, OtecWarning
from otec_mdao.core.status import Status

__version__ = "0.2.0"

# By name, since the lower layers import this module for its version.
_STUDIES = [each.function.split(":") for each in import_module("otec_mdao.api.table").STUDIES]
_LAZY = {name: f"otec_mdao.{module}" for module, name in _STUDIES} | {
    "Result": "otec_mdao.results.result",
    "SumtDriver": "otec_mdao.search.historical.sumt",
    "build_problem": "otec_mdao.search.build",
    "load_case": "otec_mdao.case.load",
    "read_result": "otec_mdao.results.result",
    "register": "otec_mdao.api.plugins",
}
__all__ = ["InputError", "NoPlantError", "OtecWarning", "Status", *_LAZY]


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    if name in ("components", "extend", "plants"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "components", "extend", "plants"]
