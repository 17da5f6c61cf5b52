"""Adding a script's own classes to the registry."""

from otec_mdao.components.part import Part
from otec_mdao.components.types import own_types
from otec_mdao.core import registry
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.plant import Plant


def register(name: str, kind: type) -> None:
    """Make a class of your own a `type` of its slot, or a plant of your own a `plant.cycle`.

    A package does the same with an entry point in the group `otec_mdao.parts`.

    Parameters
    ----------
    name
        What a case calls it. Registering a name again replaces the class.
    kind
        A subclass of one of the classes in `otec_mdao.extend`, which gives it its slot.
    """
    if not isinstance(kind, type) or not issubclass(kind, Part | Plant) or not kind.slot:
        raise InputError(
            f"register takes a class that fills a slot, not {shorten(repr(kind))}. Derive it from "
            "one in otec_mdao.extend, and give an exchanger its role."
        )
    if not isinstance(name, str) or not registry.spelling(name).replace("-", "").isalnum():
        raise InputError(f"A type's name is a word such as 'cooper', not {shorten(repr(name))}.")
    name = registry.spelling(name)
    if name in (own_cycles() if issubclass(kind, Plant) else own_types(kind.slot)):
        raise InputError(
            f"'{name}' is one of the built-in types of {kind.slot}. Choose another name."
        )
    registry.registered[kind.slot, name] = kind
