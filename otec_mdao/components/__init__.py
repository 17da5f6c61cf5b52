"""The physical parts. Each is an `om.ExplicitComponent` built as `Part(num_nodes=N)`."""

from otec_mdao.core.discovery import lazy_exports

__getattr__, __dir__ = lazy_exports(__name__)
