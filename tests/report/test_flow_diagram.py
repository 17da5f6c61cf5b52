"""The flow diagram holds every part and stream of a flowsheet, and nothing lies on anything else."""

import itertools
import random
from pathlib import Path
from xml.etree import ElementTree

import pytest

import otec_mdao as otec
from otec_mdao.report.diagram.drawing import Box, Stream, flow_diagram
from otec_mdao.report.sections import flowsheet, shares
from otec_mdao.report.view import View
from otec_mdao.results.result import read_result

PLANTS = {
    "closed": {},
    "four stages": {"plant.stages": 4},
    "open": {"plant.cycle": "open"},
    "open, direct contact": {"plant.cycle": "open", "condenser.type": "direct-contact"},
    "hybrid": {"plant.cycle": "hybrid", "plant.stages": 2, "plant.water_demand": (5, "kg/s")},
    "kalina": {"plant.cycle": "kalina"},
    "uehara": {"plant.cycle": "uehara", "cost.model": "exchangers"},
}


def tiered(names, *quick):
    return [x if x in quick else pytest.param(x, marks=pytest.mark.slow) for x in names]


def overlap(one, other):
    return all(one[way] < other[way + 2] and other[way] < one[way + 2] for way in (0, 1))


def checked(svg):
    """Each box's texts by its title, and the number of arrows, once nothing is found to overlap."""
    picture, areas, boxes = ElementTree.fromstring(svg), [], {}
    for group in picture.findall("{*}g"):
        # Helvetica's digits are 0.556 em wide, and its letters less on average.
        texts = [
            (x - half, y - 10, x + half, y + 2)
            for each in group.findall("{*}text")
            for x, y, half in [(float(each.get("x")), float(each.get("y")), 3.3 * len(each.text))]
        ]
        if (frame := group.find("{*}rect")) is not None:
            x, y, width, height = (float(frame.get(n)) for n in ("x", "y", "width", "height"))
            assert all(
                x <= a and y <= b and c <= x + width and d <= y + height for a, b, c, d in texts
            )
            texts = [(x + 0.1, y + 0.1, x + width - 0.1, y + height - 0.1)]
            title = [each.text for each in group if each.get("font-weight")]
            boxes[" ".join(title)] = list(group.itertext())[len(title) :]
        areas += texts
    lines = [
        [tuple(map(float, point.split(","))) for point in each.get("points").split()]
        for each in picture.findall("{*}polyline")
    ]
    stretches = [(*min(ends), *max(ends)) for line in lines for ends in itertools.pairwise(line)]
    assert all(left == right or top == bottom for left, top, right, bottom in stretches)
    assert not any(overlap(*pair) for pair in itertools.combinations(areas, 2))
    assert not any(overlap(*pair) for pair in itertools.product(areas, stretches))
    for way in (0, 1):
        parallel = [each for each in stretches if each[way] == each[way + 2]]
        for one, other in itertools.combinations(parallel, 2):
            shared = min(one[3 - way], other[3 - way]) - max(one[1 - way], other[1 - way])
            assert abs(one[way] - other[way]) > 5 or shared <= 0
    return boxes, len(lines)


@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
@pytest.mark.parametrize("name", tiered(PLANTS, "closed", "hybrid", "uehara"))
def test_every_cycle_is_drawn_whole(name):
    result = otec.run(PLANTS[name])
    record, sheet = View(result), result.details["flowsheet"]
    (drawing,) = flowsheet.figures(record)
    boxes, arrows = checked(drawing.svg)
    for part, shown in sheet["parts"].items():
        lines = boxes[part.replace(".", " ").replace("_", " ").capitalize()]
        assert all(record.text(each) in " ".join(lines) for each in shown)
    assert arrows >= sum(each["kind"] != "power" for each in sheet["streams"])
    assert boxes["Net power"] == ["10,000 kW"]
    assert record.text("condenser.seawater_outlet_temperature") in drawing.svg
    power, cost = (chart.figure.data[0] for chart in shares.figures(record))
    assert "Other" not in (*power.y, *cost.y)
    assert sum(power.x) == pytest.approx(result.get_val("plant.gross_power", "kW"))
    assert 1e6 * sum(cost.x) == pytest.approx(result.values["cost.total"])


@pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
@pytest.mark.parametrize(
    "name", tiered(["four stages", "open, direct contact", "hybrid", "uehara"], "four stages")
)
def test_a_record_with_no_flowsheet_is_drawn_from_its_choices(name):
    result = otec.run(PLANTS[name] | {"format": 1})
    (drawing,) = flowsheet.figures(View(result))
    del result.details["flowsheet"]
    result.choices.pop("plant.basis", None)
    result.write(Path())
    assert list(flowsheet.figures(View(read_result(Path("cases.sql"))))) == [drawing]


@pytest.mark.parametrize("seed", range(8))
def test_any_network_is_drawn_without_overlaps(seed):
    chance = random.Random(seed)
    names = [f"Part {index}" for index in range(chance.randint(2, 25))]
    boxes = {name: Box(name, ["power 1,000 kW"] * chance.randint(0, 3)) for name in names}
    ends = [*itertools.pairwise(names[1:]), *(chance.sample(names, 2) for _ in names[::4])]
    streams = [
        Stream(
            *each,
            chance.choice(["warm", "cold", "fluid", "fluid"]),
            [f"{index} kg/s"] * (index % 4),
        )
        for index, each in enumerate(ends)
    ]
    svg = flow_diagram(boxes, streams)
    drawn, arrows = checked(svg)
    assert (list(drawn), arrows) == (names, len(streams))
    assert all(f">{line}<" in svg for each in streams for line in each.lines)


def test_markup_stays_text():
    markup = '</svg><img src=x onerror="window.ran=1">&amp;'
    svg = flow_diagram(
        {"a": Box(markup), "b": Box("", outside=True)}, [Stream("a", "b", "", [markup])]
    )
    assert list(ElementTree.fromstring(svg).itertext()) == [markup, markup]
