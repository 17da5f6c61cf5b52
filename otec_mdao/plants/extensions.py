"""Parts that a study adds to a finished flowsheet."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from otec_mdao.components.part import Part
from otec_mdao.mdao.model.links import Link, downstream, without
from otec_mdao.plants.flowsheet import Flowsheet

Extension = Callable[[Flowsheet], None]
"""Changes a flowsheet by `insert_part` and `redirect` alone, so a shallow copy leaves the original whole."""


def insert_part(sheet: Flowsheet, part: Part, prefix: str, wires: Mapping[str, str]) -> None:
    """Add a part ahead of all that read its outputs. Its variable `x` is `prefix.x`, unless wired."""
    declared = sheet.share_options(part).data_sheet()
    inputs, outputs = (
        {local: wires.get(local, f"{prefix}.{local}") for local in side}
        for side in (declared.inputs, declared.outputs)
    )
    needed = set(inputs.values())
    place = max(
        (i + 1 for i, x in enumerate(sheet.links) if needed & {*x.outputs.values()}), default=0
    )
    before, after = sheet.links[:place], sheet.links[place:]
    section = sheet.links[max(place - 1, 0)].section
    readers = downstream(before, outputs.values())
    moved = [replace(each, section=section) for each in readers]
    link = Link(prefix, part, declared, inputs, outputs, section)
    sheet.links = [*without(before, readers), link, *moved, *after]
    known = sheet.variables
    new = {name: declared.inputs[local] for local, name in inputs.items() if name not in known}
    sheet.outputs = sheet.outputs | {name: declared.outputs[x] for x, name in outputs.items()}
    sheet.inputs = {n: x for n, x in (sheet.inputs | new).items() if n not in sheet.outputs}


def redirect(
    sheet: Flowsheet, names: Mapping[str, str], links: Collection[str] | None = None
) -> None:
    """Have the named links, or all, read another variable in place of each of the `names`."""
    sheet.links = [
        replace(link, inputs={local: names.get(x, x) for local, x in link.inputs.items()})
        if (links is None or link.name in links) and names.keys() & link.inputs.values()
        else link
        for link in sheet.links
    ]
