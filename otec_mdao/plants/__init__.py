"""The plants. Each is an `om.Group` of parts with a Newton solver, built as `Plant(num_nodes=N)`."""

from otec_mdao.core.registry import lazy_exports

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
__getattr__, __dir__ = lazy_exports(
    __name__, {name: f"plants.{module}:{name}" for name, module in _MODULES.items()}
)
