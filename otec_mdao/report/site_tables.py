"""What `otec site` prints."""

from otec_mdao.report.render.json import print_json, result_json
from otec_mdao.report.render.terminal import format_units, print_table
from otec_mdao.results.result import Result

_DECIMALS = {"m": 1, "ft": 1, "deg": 3}
_LISTED = (
    "site.warm_temperature",
    "site.cold_temperature",
    "cold_pipe.density_head",
    "site.deepest_sample",
)


def print_site(result: Result, system: str, as_json: bool) -> None:
    """Print the water at both intakes, and what was read, used, dropped and assumed."""
    reading = result.details["reading"]
    if as_json:
        print_json(**result_json(result, system), reading=reading)
        return
    print(f"{reading['source']}: {reading['format']}")
    warm = [name for name in result.values if name.startswith("site.warm_")]
    pairs = [(name, name.replace("warm", "cold")) for name in warm]
    rest = [(name,) for name in result.values if not name.startswith(("site.warm_", "site.cold_"))]
    for title, header, groups in (("Intakes", ["warm", "cold"], pairs), ("Site", [""], rest)):
        rows = [
            [
                result.variables[names[0]].desc,
                *(_number(result, name, system) for name in names),
                format_units(result.shown(names[0], system)[1]),
            ]
            for names in groups
        ]
        print_table(title, ["", *header, ""], rows, left=(0, len(header) + 1))
    dropped = [f"{what}: {count}" for what, count in reading["dropped"].items()] or ["nothing"]
    for title, lines in (
        ("Used", reading["used"]),
        ("Dropped", dropped),
        ("Assumed", reading["assumed"]),
    ):
        if lines:
            print_table(title, [""], [[line] for line in lines])


def print_sites(sites: dict[str, tuple[str, Result]], system: str, as_json: bool) -> None:
    """Print a row for each built-in site."""
    if as_json:
        listed = {
            name: {"place": place, "values": result_json(result, system)["values"]}
            for name, (place, result) in sites.items()
        }
        print_json(sites=listed)
        return
    first = next(iter(sites.values()))[1]
    header = [
        f"{label} [{format_units(first.shown(name, system)[1])}]"
        for label, name in zip(("warm", "cold", "density head", "reaches"), _LISTED, strict=True)
    ]
    rows = [
        [name, place, *(_number(result, each, system) for each in _LISTED)]
        for name, (place, result) in sites.items()
    ]
    print_table("Built-in sites", ["", "", *header], rows, left=(0, 1))


def _number(result: Result, name: str, system: str) -> str:
    value, units = result.shown(name, system)
    return f"{value:.{0 if name.endswith('count') else _DECIMALS.get(units or '', 2)}f}"
