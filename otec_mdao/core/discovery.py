"""Finding the modules of a package, so that adding one needs no list kept elsewhere."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any


@cache
def modules_of(package: str) -> tuple[ModuleType, ...]:
    """Every module of `package` whose name has no leading underscore, imported, by name."""
    names = (each.name for each in pkgutil.iter_modules(importlib.import_module(package).__path__))
    return tuple(
        importlib.import_module(f"{package}.{name}") for name in sorted(names) if name[0] != "_"
    )


def exports(package: str) -> dict[str, Any]:
    """The public names of a package: those in the `__all__` of its modules."""
    modules = modules_of(package)
    return {name: getattr(each, name) for each in modules for name in getattr(each, "__all__", ())}


def lazy_exports(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`, which offer its `exports` on first use."""

    def get(name: str) -> Any:
        if name == "__all__":
            return names()
        # Only classes are exported; looking for anything else must not import every module.
        if name[:1].isupper() and name in exports(package):
            return exports(package)[name]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    def names() -> list[str]:
        return sorted(exports(package))

    return get, names
