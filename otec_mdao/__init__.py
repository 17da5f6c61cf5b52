"""Design ocean thermal energy plants with OpenMDAO, from tube to cost of energy.

OpenMDAO imports plugins into unrelated runs, so this module loads nothing heavy.
"""

from otec_mdao.core.errors import InputError, NoPlantError, OtecWarning
from otec_mdao.core.registry import lazy_exports, load
from otec_mdao.core.status import Status

__version__ = "0.2.0"

# By name, since the lower layers import this module for its version.
_STUDIES = [each.function.split(":") for each in load("api.table:STUDIES")]
_LAZY = {name: module for module, name in _STUDIES} | {
    "DOEDriver": "mdao.compat",
    "Result": "results.result",
    "SumtDriver": "search.historical.sumt",
    "build_problem": "search.build",
    "load_case": "case.load",
    "read_result": "results.result",
    "register": "api.plugins",
}
__all__ = ["InputError", "NoPlantError", "OtecWarning", "Status", *_LAZY]
__getattr__, __dir__ = lazy_exports(
    __name__,
    {name: f"{module}:{name}" for name, module in _LAZY.items()}
    | {name: name for name in ("components", "extend", "plants")},
)
