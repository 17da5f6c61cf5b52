"""What an ocean file says at the intake depths."""

from collections.abc import Iterator

from otec_mdao.plants.names import COLD, HEAD, WARM
from otec_mdao.report.section import Data, Heading, Item, Medium, Table, section
from otec_mdao.report.view import View

_AT_INTAKES = (
    "depth",
    "temperature",
    "in_situ_temperature",
    "practical_salinity",
    "least_temperature",
    "most_temperature",
)
_DECIMALS = {"site.latitude": 3, "site.longitude": 3, "site.profile_count": 0}
_LISTED = {WARM: "warm", COLD: "cold", HEAD: "density head", "site.deepest_sample": "reaches"}


@section(20, Medium.BRIEF, "reading", alone=True)
def water(view: View) -> Iterator[Item]:
    """The water at both intakes, and what was read, used, dropped and assumed."""
    reading = view.details["reading"]
    yield Heading(f"{reading['source']}: {reading['format']}")
    pairs = [(f"site.warm_{each}", f"site.cold_{each}") for each in _AT_INTAKES]
    yield Table(
        "Intakes", ["", "warm", "cold", ""], [_row(view, *x) for x in pairs if view.has(*x)]
    )
    rest = [name for name in view.values if not any(name in pair for pair in pairs)]
    yield Table("Site", [], [_row(view, name) for name in rest])
    dropped = [f"{what}: {count}" for what, count in reading["dropped"].items()] or ["nothing"]
    lists = {"Used": reading["used"], "Dropped": dropped, "Assumed": reading["assumed"]}
    yield from (Table(title, [], [[x] for x in lines]) for title, lines in lists.items() if lines)


@section(20, Medium.JSON, "reading")
def members(view: View) -> Iterator[Item]:
    """The member `reading`."""
    yield Data({"reading": view.details["reading"]})


def site_list(sites: dict[str, tuple[str, View]]) -> Iterator[Item]:
    """A row for each built-in site, from its place and its water."""
    rows, listed = [], {}
    for name, (place, view) in sites.items():
        rows.append([name, place, *(_number(view, each) for each in _LISTED)])
        values = {each: view.json(each, value) for each, value in view.values.items()}
        listed[name] = {"place": place, "values": values}
    yield Table(
        "Built-in sites", ["", "", *(view.heading(*each) for each in _LISTED.items())], rows
    )
    yield Data({"sites": listed})


def _row(view: View, *names: str) -> list[str]:
    numbers = (_number(view, name) for name in names)
    return [view.variable(names[0]).desc, *numbers, view.units(names[0])]


def _number(view: View, name: str) -> str:
    return f"{view.shown(name):.{_DECIMALS[name]}f}" if name in _DECIMALS else view.number(name)
