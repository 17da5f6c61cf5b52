"""A problem's `model_options` for the parts of an assembly, which must reach its plan."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any

from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.layout import Layout


def options_by_part(
    layout: Layout, path: str, model_options: Mapping[str, Mapping[str, Any]]
) -> dict[str, dict[str, Any]]:
    """The options that OpenMDAO will change in each part of the assembly at `path`."""
    found = {}
    for link in layout.links:
        # A part may be named with or without its section.
        paths = [f"{path}.{each}".lstrip(".") for each in (link.path, f"{link.name}_part")]
        options: dict[str, Any] = {}
        for pattern, each in model_options.items():
            options |= each if any(fnmatchcase(x, pattern) for x in paths) else {}
        present = dict(link.part.options.items()) if options else {}
        changes = {key: x for key, x in options.items() if key in present and x != present[key]}
        if changes:
            found[link.name] = changes
    return found


def planned_options(layout: Layout) -> dict[str, dict[str, Any]]:
    """Each part's options as they stand."""
    return {link.name: dict(link.part.options.items()) for link in layout.links}


def refuse_late_options(layout: Layout, planned: Mapping[str, Mapping[str, Any]]) -> None:
    """Refuse an option that changed after the plan, which would be only half in effect."""
    for part, options in planned_options(layout).items():
        for key, value in options.items():
            if value is not planned[part][key] and value != planned[part][key]:
                raise InputError(
                    f"The option {key} of {part}_part cannot be set to {value!r} by itself. Give it "
                    "to the whole plant, as an option or among its choices, or pass a part in parts."
                )
