"""Whether a subclass has replaced the OpenMDAO methods that a network never calls."""

from typing import Any


def overrides(component: Any, base: type, method: str) -> bool:
    """Whether the component's class, or the component itself, has another `method` than `base`."""
    return getattr(getattr(component, method), "__func__", None) is not getattr(base, method)
