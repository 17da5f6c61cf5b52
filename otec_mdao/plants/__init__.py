"""The plants. Each is an `om.Group` of parts with a Newton solver, built as `Plant(num_nodes=N)`."""

from otec_mdao.core.discovery import lazy_exports

__getattr__, __dir__ = lazy_exports(__name__)
