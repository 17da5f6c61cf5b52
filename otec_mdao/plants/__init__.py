"""The plants. Each is an `om.Group` of parts with a Newton solver, built as `Plant(num_nodes=N)`."""

from typing import Any

from otec_mdao.core.registry import load

# Each is imported on first use, so that reading a result does not load OpenMDAO.
_MODULES = {
    "ClosedCycle": "cycles.closed_cycle",
    "HybridCycle": "cycles.hybrid_cycle",
    "KalinaCycle": "cycles.mixture_cycles",
    "OpenCycle": "cycles.open_cycle",
    "UeharaCycle": "cycles.mixture_cycles",
    "connect_hardware": "multipoint",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return load(f"plants.{_MODULES[name]}:{name}")


def __dir__() -> list[str]:
    return __all__
