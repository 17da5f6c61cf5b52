"""Named classes by slot: ours, those that a script registers, and those of installed plug-ins."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib import import_module
from typing import Any

from otec_mdao.core.errors import InputError, shorten, suggest

GROUP = "otec_mdao.parts"
registered: dict[tuple[str, str], type] = {}
"""The classes that scripts have added, by slot and name."""


def spelling(name: str) -> str:
    """A name, whatever its letter case and its separators."""
    words = name.strip().lower().replace("_", "-").replace(" ", "-")
    return words.replace("aluminum", "aluminium")


def load(target: str) -> Any:
    """The object that `module:name`, or `module`, in one of our own tables stands for."""
    module, _, name = target.partition(":")
    found = import_module(f"otec_mdao.{module}")
    return getattr(found, name) if name else found


def lazy_exports(
    package: str, targets: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a package that loads each name's target on first use."""

    def attribute(name: str) -> Any:
        if name not in targets:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return load(targets[name])

    return attribute, lambda: list({*import_module(package).__all__, *targets})


def find(slot: str, typed: str, ours: Mapping[str, type]) -> type:
    """The class called `typed` for a slot. Only a plug-in of that name is imported."""
    name = spelling(typed)
    if found := ours.get(name) or registered.get((slot, name)):
        return found
    plug_ins = [_import(each) for each in _entry_points() if spelling(each.name) == name]
    fitting = list(dict.fromkeys(each for each in plug_ins if each.slot == slot))
    if len(fitting) > 1:
        both = " and ".join(f"{each.__module__}.{each.__name__}" for each in fitting)
        raise InputError(f"cannot be '{name}', which is the name of both {both}. Uninstall one.")
    if fitting:
        return fitting[0]  # type: ignore[no-any-return]
    others = [each.slot for each in plug_ins] + [s for s, each in registered if each == name]
    if others:
        raise InputError(
            f"cannot be '{name}': that plug-in is for the {others[0]}, not the {slot}."
        )
    raise InputError(f"cannot be '{shorten(typed)}'. {suggest(typed, names(slot, ours))}")


def names(slot: str, ours: Iterable[str]) -> list[str]:
    """Every name for a slot. This imports each plug-in, and passes over those that fail."""
    found = [*ours, *(name for each, name in registered if each == slot)]
    for entry in _entry_points():
        try:
            if _import(entry).slot == slot:
                found.append(spelling(entry.name))
        except InputError:
            continue
    return list(dict.fromkeys(found))


@cache
def _entry_points() -> tuple[Any, ...]:
    from importlib.metadata import entry_points

    return tuple(entry_points(group=GROUP))


def _import(entry: Any) -> Any:
    where = f"cannot be '{entry.name}': the plug-in {entry.value}"
    try:
        found = entry.load()
    except (Exception, SystemExit) as error:  # another package's code may fail in any way
        cause = shorten(f"{type(error).__name__}: {error}", 200)
        raise InputError(f"{where} fails to import ({cause}).") from None
    if not isinstance(found, type) or not getattr(found, "slot", None):
        raise InputError(f"{where} fills no slot. Derive it from a class of otec_mdao.extend.")
    return found


def is_ours(part: object) -> bool:
    """Whether a part's or a plant's class is one of this package's, which its tests have tried."""
    return type(part).__module__.startswith("otec_mdao.")
