"""The flow diagram of any plant, from the flowsheet in its record."""

import textwrap
from collections.abc import Iterator
from typing import Any

from otec_mdao.report.diagram.drawing import Box, Stream, flow_diagram
from otec_mdao.report.render.terminal import label
from otec_mdao.report.section import Drawing, Item, Medium, section
from otec_mdao.report.view import View, in_words

_LONGEST_LINE = 17
_WRITTEN = {
    "temperature": "{}",
    "saturation_temperature": "sat. {}",
    "pressure": "{}",
    "enthalpy": "{}",
    "quality": "quality {}",
    "flow": "{}",
    "gas_flow": "{} air",
    "depth": "at {}",
}
"""The quantities that stand beside a stream of matter, in order."""


@section(80, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """Every part that a stream, a load or a product touches, with the state of each stream."""
    if not (sheet := view.details.get("flowsheet", {})):
        return
    boxes = {part: _box(view, part, names) for part, names in sheet["parts"].items()}
    flows = [*sheet["streams"], *_loads_and_products(sheet)]
    shafts = [each for each in flows if each["kind"] == "power" and each["to"] == "generator"]
    streams = []
    for index, flow in enumerate(flows):
        # Several turbines' shafts would cross every loop between them.
        if len(shafts) > 1 and flow in shafts:
            continue
        ends, lines = [flow["from"], flow["to"]], _state(view, sheet, flow)
        if None in ends:
            ends[ends.index(None)] = key = f"outside {index}"
            boxes[key], lines = Box(flow["label"], lines, outside=True), []
        streams.append(Stream(ends[0], ends[1], flow["kind"], lines))
    choices = view.result.choices
    caption = f"{choices['plant.cycle'].capitalize()} cycle with {choices['plant.fluid']}. "
    if len(shafts) > 1:
        caption += f"The {len(shafts)} turbines drive one generator. "
    caption += (
        "A stream shows what has changed since the one before it, and net power is net of every "
        "load. Lines that cross do not meet."
    )
    yield Drawing("Flow diagram", flow_diagram(boxes, streams), caption)


def _box(view: View, part: str, names: list[str]) -> Box:
    lines: list[str] = []
    for name in filter(view.has, names):
        words = label(name.rpartition(".")[2]), view.text(name)
        lines += [" ".join(words)] if len(" ".join(words)) <= _LONGEST_LINE else words
    return Box(
        textwrap.fill(label(part).capitalize(), _LONGEST_LINE - 2, break_long_words=False), lines
    )


def _loads_and_products(sheet: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A stream to each load that stands on no other, and from each product that none carries."""
    joined = {each[end] for each in sheet["streams"] for end in ("from", "to")}
    for part in dict.fromkeys(each["part"] for each in sheet["loads"]):
        if part not in joined and "generator" in sheet["parts"]:
            yield {"from": "generator", "to": part, "kind": "power", "state": {}}
    carried = {name for each in sheet["streams"] for name in each["state"].values()}
    for each in sheet["products"]:
        if each["part"] in sheet["parts"] and each["rate"] not in carried:
            ends = {"from": each["part"], "to": None, "label": in_words(each["name"])}
            yield ends | {"kind": "other", "state": {}}


def _state(view: View, sheet: dict[str, Any], flow: dict[str, Any]) -> list[str]:
    state = dict(flow["state"])
    if "temperature" in state:
        state.pop("saturation_temperature", None)
    shown = {name for end in ("from", "to") for name in sheet["parts"].get(flow[end], ())}
    before = [
        each["state"].values()
        for each in sheet["streams"]
        if flow["from"] and each["to"] == flow["from"] and each["medium"] == flow.get("medium")
    ]
    shown.update(*before)
    if state.get("temperature", state.get("saturation_temperature")) not in {None, *shown}:
        shown.discard(state.get("pressure"))
    written = {"power": "{}"} if flow["kind"] == "power" else _WRITTEN
    return [
        form.format(view.text(state[quantity]))
        for quantity, form in written.items()
        if quantity in state and state[quantity] not in shown and view.has(state[quantity])
    ]
