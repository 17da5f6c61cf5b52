"""A flowsheet as plain data, which the record keeps and the report draws."""

from typing import Any

from otec_mdao.plants.flowsheet import Flowsheet, Member
from otec_mdao.plants.streams import End


def describe_flowsheet(sheet: Flowsheet) -> dict[str, Any]:
    """The parts that streams, loads or products touch, and all of those, by dotted names.

    A stream's end is a part, or None with a `label`.
    """
    members = sheet.members

    def part_of(end: End) -> str | None:
        return end.part and called(members[end.part])

    streams = [
        {
            "from": part_of(each.source),
            "to": part_of(each.sink),
            "label": next((end.port for end in (each.source, each.sink) if not end.part), None),
            "medium": each.medium.name,
            "kind": each.medium.kind,
            "state": sheet.state_of(each),
        }
        for each in sheet.streams
        # The water that flashes is part of the seawater's own stream.
        if not (each.medium.entropy and each.source.part is None)
    ]
    touched = {each[end] for each in streams for end in ("from", "to")}
    parts: dict[str, dict[str, str]] = {}
    stages: dict[str, set[str]] = {}
    for member in members.values():
        if member.results != member.prefix:
            stages.setdefault(member.prefix, set()).add(member.results)
        declared = member.declared
        name = called(member)
        if name in touched or declared.loads or (declared.products and declared.drawn):
            drawn = {
                local: member.names[local] for local in declared.drawn if local in member.names
            }
            parts[name] = parts.get(name, {}) | drawn
    return {
        "parts": {name: list(drawn.values()) for name, drawn in parts.items()},
        "streams": streams,
        "loads": [
            {"part": called(member), "power": each.power, "kind": each.kind}
            for member, each in sheet.loads
        ],
        "products": [
            {"name": each.name, "part": called(member), "rate": each.rate}
            for member, each in sheet.products
        ],
        "circuits": {side: list(each.losses) for side, each in sheet.circuits.items()},
        "costs": sheet.costs,
        "own_costs": sheet.own_costs,
        "stages": {prefix: sorted(each) for prefix, each in stages.items() if len(each) > 1},
    }


def called(member: Member) -> str:
    """A part's name in the record: the prefix of its results, unless those are the whole plant's."""
    return member.link.name if member.results == "plant" else member.results
