"""The flow diagram of any plant, from the flowsheet in its record."""

import textwrap
from collections.abc import Iterator
from typing import Any

from otec_mdao.report.diagram.drawing import Box, Stream, flow_diagram
from otec_mdao.report.section import Drawing, Item, Medium, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words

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


@section(80, Medium.PAGE, "flowsheet")
def figures(view: View) -> Iterator[Item]:
    """Every part that a stream, a load or a product touches, with the state of each stream."""
    flowsheet = view.details["flowsheet"]
    boxes = {part: _box(view, part, names) for part, names in flowsheet["parts"].items()}
    flows = [*flowsheet["streams"], *_loads_and_products(flowsheet)]
    shafts = [each for each in flows if each["kind"] == "power" and each["to"] == "generator"]
    streams = []
    for index, flow in enumerate(flows):
        # Several turbines' shafts would cross every loop between them.
        if len(shafts) > 1 and flow in shafts:
            continue
        ends, lines = [flow["from"], flow["to"]], _state(view, flowsheet, flow)
        if None in ends:
            ends[ends.index(None)] = key = f"outside {index}"
            boxes[key], lines = Box(flow["label"], lines, outside=True), []
        streams.append(Stream(ends[0], ends[1], flow["kind"], lines))
    choices = view.result.choices
    caption = f"{choices['plant.cycle'].capitalize()} cycle with {choices['plant.fluid']}. "
    if len(shafts) > 1:
        caption += f"The {len(shafts)} turbines' generators are drawn as one. "
    caption += (
        "A stream shows what has changed since the one before it, and net power is net of every "
        "load. Powers and flows are for all that are in parallel. Lines that cross do not meet."
    )
    yield Drawing("Flow diagram", flow_diagram(boxes, streams), caption)


def _box(view: View, part: str, names: list[str]) -> Box:
    count = view.values.get(f"{part}.count", 1)
    lines = [f"{count:,.0f} in parallel"] * (count > 1)
    for name in filter(view.has, names):
        words = in_words(name.rpartition(".")[2], capital=False), view.text(name)
        lines += [" ".join(words)] if len(" ".join(words)) <= _LONGEST_LINE else words
    return Box(textwrap.fill(in_words(part), _LONGEST_LINE - 2, break_long_words=False), lines)


def _loads_and_products(flowsheet: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A stream to each load that stands on no other, and from each product that none carries."""
    joined = {each[end] for each in flowsheet["streams"] for end in ("from", "to")}
    for part in dict.fromkeys(each["part"] for each in flowsheet["loads"]):
        if part not in joined and "generator" in flowsheet["parts"]:
            yield {"from": "generator", "to": part, "kind": "power", "state": {}}
    carried = {name for each in flowsheet["streams"] for name in each["state"].values()}
    for each in flowsheet["products"]:
        if each["part"] in flowsheet["parts"] and each["rate"] not in carried:
            ends = {"from": each["part"], "to": None, "label": in_words(each["name"])}
            yield ends | {"kind": "other", "state": {}}


def _state(view: View, flowsheet: dict[str, Any], flow: dict[str, Any]) -> list[str]:
    state = dict(flow["state"])
    if "temperature" in state:
        state.pop("saturation_temperature", None)
    shown = {name for end in ("from", "to") for name in flowsheet["parts"].get(flow[end], ())}
    before = [
        each["state"].values()
        for each in flowsheet["streams"]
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
