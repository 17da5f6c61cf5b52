"""Rewrite what is derived from the package's declarations: `python tools/generate.py`.

That is the reference page, the OpenMDAO entry points and the list of the public surface. Tests
fail while any of them is out of date.
"""

import inspect
import math
import re
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType

import openmdao.api as om
import typer

import otec_mdao
from otec_mdao import InputError, components, extend, load_case, plants
from otec_mdao.case.builtin import builtin_cases
from otec_mdao.case.case import FORMAT, Case
from otec_mdao.case.load import PLANT_KEYS
from otec_mdao.case.sections.order import KEYS as SECTION_KEYS
from otec_mdao.cli.main import make_app
from otec_mdao.components.part import STANDARD
from otec_mdao.core.units import describe_limits, write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.flowsheet import Flowsheet

ROOT = Path(__file__).parent.parent
SURFACE = ROOT / "tests" / "public_surface.txt"
_BEGIN, _END = "# Written by tools/generate.py, from here", "# to here."
_BY_KEY: list[dict[str, str]] = [
    {"cooling.load": "5 MW"},
    {"finance.tax_rate": "0.2"},
    {"finance.target_dscr": "1.4"},
    {"cost.price_level": "0.5"},
    {"plant.gross_power": "10 MW"},
]
_KINDS = (".type", ".cycle", ".stages")
_FIRST = ("site", "plant", "evaporator", "condenser", "turbine", "generator", "cost")
_HEADERS = {
    "setting": ["key", "meaning"],
    "choice": ["choice", "default", "values", "meaning", "with"],
    "key": ["key", "default", "allowed", "search bounds", "meaning", "with"],
    "result": ["result", "units", "meaning", "with"],
}
_RESULT = (
    "get_val",
    "to_pandas",
    "to_xarray",
    "figures",
    "report",
    "shown",
    "case_text",
    "workbook",
)


@cache
def variants() -> list[tuple[str, Case]]:
    """Cases that between them have every key: each cycle, and each other value of each choice."""
    found, seen, tried = [], set(), []
    waiting: list[dict[str, str]] = [{}]
    cycles = [{"plant.cycle": cycle} for cycle in list(own_cycles())[1:]]
    while waiting or cycles:
        overrides = (waiting or cycles).pop(0)
        try:
            case = load_case(None, overrides)
        except InputError:
            continue  # choices that do not go together
        found.append((", ".join(f"{key}: {value}" for key, value in overrides.items()), case))
        tried.append(overrides)
        for key, choice in case.layout.choices.items():
            for value in choice.allowed:
                if (key, value) not in seen and value != choice.value:
                    waiting.append(overrides | {key: value})
                seen.add((key, value))
    # The exchangers' cost has keys of its own for each kind of exchanger and cycle.
    kinds = [each for each in tried if each and all(key.endswith(_KINDS) for key in each)]
    for overrides in [*({"cost.model": "exchangers"} | each for each in kinds), *_BY_KEY]:
        title = ", ".join(f"{key}: {value}" for key, value in overrides.items())
        found.append((title, load_case(None, overrides)))
    return found


@cache
def ratings() -> list[Flowsheet]:
    """The `variants` in rating mode."""
    return [case.unchecked_plant(1, "rating").plan() for _, case in variants()]


def _table(header: list[str], rows: list[list[str]]) -> list[str]:
    lines = [header, ["---"] * len(header), *rows] if rows else []
    cells = [[cell.replace("|", "\\|").replace("*", "\\*") for cell in line] for line in lines]
    return [*(f"| {' | '.join(line)} |" for line in cells), ""] if rows else []


def _rows_by_part() -> dict[str, dict[str, list[list[str]]]]:
    """For each part, the rows of its tables. A row's last cell says which plants first have it."""
    parts: dict[str, dict[str, list[list[str]]]] = {}
    seen: set[object] = set()

    def add(table: str, key: str, cells: list[str], where: str, *identity: object) -> None:
        key = re.sub(r"^stage_\d+", "stage_N", key)
        if (key, *identity) not in seen:
            seen.add((key, *identity))
            rows = parts.setdefault(key.partition(".")[0], {}).setdefault(table, [])
            rows.append([f"`{key}`", *cells, where])

    for title, case in variants():
        layout, where = case.layout, title and f"`{title}`"
        following = case.plant().starting_values(case.values)
        for key, choice in layout.choices.items():
            if choice.allowed != (STANDARD,):
                cells = [choice.default, ", ".join(choice.allowed), choice.desc]
                add("choice", key, cells, where, choice.default, frozenset(choice.allowed))
        for key, each in layout.inputs.items():
            usual = None if math.isnan(each.default) else each.default
            default = "none" if usual is None else write_quantity(usual, each, 4)
            default = "from the site" if key in following else default
            search = " to ".join(write_quantity(end, each, 4) for end in each.search or ())
            desc = each.desc + "; no effect here" * each.inert
            cells = [default, describe_limits(each), search, desc]
            add("key", key, cells, where, usual, each.search, each.inert)
        for key, each in _shown(layout, internal=False).items():
            desc = each.desc + "; or give it as a key" * (key in layout.estimates)
            add("result", key, [each.shown_units, desc], where)
    for (_, case), plan in zip(variants(), ratings(), strict=True):
        for key, each in (plan.inputs | _shown(plan, internal=False)).items():
            if key not in case.layout.variables:
                where = "a rating, as an input" if key in plan.inputs else "a rating"
                add("result", key, [each.shown_units, each.desc], where)
    for key, each in sorted(study_figures().items()):
        add("result", key, [each.shown_units, each.desc], "studies")
    return parts


def reference() -> str:
    """docs/reference.md."""
    general = {
        "format": f"The version of the case format: {FORMAT}",
        "plant.cycle": " | ".join(own_cycles()),
        "plant.fluid": "A pure CoolProp fluid, by name or alias; ammonia by default",
        "plant.properties": "coolprop | polynomial",
    }
    parts = _rows_by_part()
    for key, desc in (general | SECTION_KEYS).items():
        rows = parts.setdefault(key.partition(".")[0].replace("format", "plant"), {})
        rows.setdefault("setting", []).append([f"`{key.removesuffix('.*')}`", desc])
    order = [*_FIRST, *sorted(parts.keys() - set(_FIRST))]
    lines = [
        "# Reference: keys and results",
        "",
        "Written by `python tools/generate.py` from the parts' own declarations. Each name is the case",
        "key, the `--set` key, the OpenMDAO path and the JSON key. A key with search bounds is a design",
        "variable. The last column names a plant that has the row, where the default plant does not.",
        "Every part that a [plug-in](adding-a-part.md) can replace also has a `type`, which for ours is",
        "`standard`. [Case files](case-file.md) has the syntax.",
        "",
        ", ".join(f"[{name}](#{name.lower()})" for name in order),
        "",
    ]
    for name in order:
        lines += [f"## {name}", ""]
        for table, header in _HEADERS.items():
            lines += _table(header, parts[name].get(table, []))
    return "\n".join(lines)


def _classes(package: ModuleType) -> list[str]:
    return sorted(name for name in package.__all__ if inspect.isclass(getattr(package, name)))


def project_file() -> str:
    """pyproject.toml with an entry point for each part and plant."""
    text, lines = (ROOT / "pyproject.toml").read_text(encoding="utf-8"), [_BEGIN]
    for group, package in (("component", components), ("group", plants)):
        lines.append(f"[project.entry-points.openmdao_{group}]")
        lines += [
            f'{name.lower()} = "{getattr(package, name).__module__}:{name}"'
            for name in _classes(package)
        ]
    return text[: text.index(_BEGIN)] + "\n".join(lines) + "\n" + text[text.index(_END) :]


def public_surface(internal: bool = False) -> Iterator[str]:
    """Each name that users may rely on; with `internal`, also those that only a release promised."""
    for name in otec_mdao.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(otec_mdao, name)):
            yield from (f"python {name}({each})" for each in inspect.signature(function).parameters)
    yield from (f"status {each.name} {each.value}" for each in otec_mdao.Status)
    for name in components.__all__:
        yield from _part_surface(name)
    yield from (f"extend {name}" for name in extend.__all__)
    yield from (f"python Result.{name}" for name in _RESULT)
    yield from (f"plant {name}" for name in plants.__all__)
    for name in _classes(plants):
        yield from (f"option {name} {each}" for each in _own_options(getattr(plants, name)()))
    for name, command in typer.main.get_command(make_app()).commands.items():  # type: ignore[attr-defined]
        yield f"command {name}"
        yield from (
            f"command {name} {flag}"
            for each in command.params
            for flag in each.opts
            if flag[0] == "-"
        )
    yield from (f"case {name}" for name in builtin_cases())
    yield from (f"key {key}" for key in (*PLANT_KEYS, *SECTION_KEYS))
    for (_, case), rating in zip(variants(), ratings(), strict=True):
        layout = case.layout
        yield from (f"key {key}" for key in (*layout.inputs, *layout.estimates))
        yield from (
            f"key {key} {value}" for key, each in layout.choices.items() for value in each.allowed
        )
        yield from (f"result {key}" for key in _shown(layout, internal))
        for mode, plan in (("design", layout), ("rating", rating)):
            yield from (f"{mode} input {key} [{each.units}]" for key, each in plan.inputs.items())
            outputs = _shown(plan, internal).items()
            yield from (f"{mode} output {key} [{each.units}]" for key, each in outputs)
    yield from (f"figure {key} [{each.units}]" for key, each in study_figures(internal).items())


def _shown(layout: Flowsheet, internal: bool) -> dict[str, Variable]:
    outputs = layout.outputs.items()
    return {k: x for k, x in outputs if k not in layout.unknowns and (internal or not x.internal)}


def _own_options(system: om.Group | om.ExplicitComponent) -> list[str]:
    stock = om.Group() if isinstance(system, om.Group) else om.ExplicitComponent()
    return [name for name in system.options if name not in stock.options]


def _part_surface(name: str) -> Iterator[str]:
    make = getattr(components, name)
    options = _own_options(make())
    yield from (f"option {name} {each}" for each in options)
    for settings in [{}, {"mode": "rating"}][: 1 + ("mode" in options)]:
        sheet = make(**settings).data_sheet()
        for each, variable in (sheet.inputs | sheet.outputs).items():
            yield f"part {name} {each}"
            yield f"part {name} {each} [{variable.units}]"


@cache
def _results_variables() -> dict[str, Variable]:
    found: dict[str, Variable] = {}
    one_variable = {"optimize.vary.evaporator.velocity": None}
    results = [
        otec_mdao.optimize(one_variable, series="kona"),
        otec_mdao.compare(one_variable, "closed"),
    ]
    results += [otec_mdao.operate(series="kona", pumps="best")]
    results += [otec_mdao.operate({"plant.cycle": cycle}, "kona") for cycle in own_cycles()]
    for result in results:
        found |= result.variables | result.points.variables
    return found


def study_figures(every: bool = False) -> dict[str, Variable]:
    """What results hold beside the plant's own variables; or, with `every`, those too."""
    found = _results_variables()
    plans = [*(case.layout for _, case in variants()), *ratings()]
    own = {name for plan in plans for name in plan.variables}
    return {name: each for name, each in found.items() if every or name not in own}


def main() -> None:
    """Write the three files. Names are only ever added to the public surface."""
    warnings.simplefilter("ignore", otec_mdao.OtecWarning)
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8")
    (ROOT / "pyproject.toml").write_text(project_file(), encoding="utf-8")
    promised = SURFACE.read_text(encoding="utf-8").splitlines() if SURFACE.exists() else []
    SURFACE.write_text("\n".join(sorted({*promised, *public_surface()})) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
