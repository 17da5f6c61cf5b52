"""Rewrite what is derived from the package's declarations: `python tools/generate.py`.

That is the reference page, the OpenMDAO entry points and the list of the public surface. Tests
fail while any of them is out of date.
"""

import inspect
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
from otec_mdao.case.case import Case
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
_RESULT = ("get_val", "to_pandas", "to_xarray", "figures", "report", "shown", "case_text")


@cache
def variants() -> list[tuple[str, Case]]:
    """Cases that between them have every key: each cycle, and each other value of each choice."""
    found, seen = [], set()
    waiting: list[dict[str, str]] = [{}]
    cycles = [{"plant.cycle": cycle} for cycle in list(own_cycles())[1:]]
    while waiting or cycles:
        overrides = (waiting or cycles).pop(0)
        try:
            case = load_case(None, overrides)
        except InputError:
            continue  # choices that do not go together
        found.append((", ".join(f"{key}: {value}" for key, value in overrides.items()), case))
        for key, choice in case.layout.choices.items():
            for value in choice.allowed:
                if (key, value) not in seen and value != choice.value:
                    waiting.append(overrides | {key: value})
                seen.add((key, value))
    return found


def _table(header: list[str], rows: list[list[str]]) -> list[str]:
    lines = [header, ["---"] * len(header), *rows] if rows else []
    cells = [[cell.replace("|", "\\|").replace("*", "\\*") for cell in line] for line in lines]
    return [*(f"| {' | '.join(line)} |" for line in cells), ""] if rows else []


def _input_row(key: str, variable: Variable, case: Case) -> list[str]:
    follows = key in case.plant().starting_values(case.values)
    default = "from the site" if follows else write_quantity(variable.default, variable, 4)
    search = " to ".join(write_quantity(end, variable, 4) for end in variable.search or ())
    return [f"`{key}`", default, describe_limits(variable), search, variable.desc]


def reference() -> str:
    """docs/reference.md."""
    lines = [
        "# Reference: keys and results",
        "",
        "Written by `python tools/generate.py` from the parts' own declarations. Each name is the case",
        "key, the `--set` key, the OpenMDAO path and the JSON key. A key with search bounds is a design",
        "variable. [Case files](case-file.md) has the syntax.",
        "",
        "## Keys of every case",
        "",
    ]
    general = {
        "format": "The version of the case format: 1",
        "plant.cycle": " | ".join(own_cycles()),
        "<part>.type": "Every part that a plug-in can replace has one; ours is `standard`",
        "plant.fluid": "A pure CoolProp fluid, by name or alias; ammonia by default",
        "plant.properties": "coolprop | polynomial",
    }
    rows = [[f"`{key.removesuffix('.*')}`", desc] for key, desc in (general | SECTION_KEYS).items()]
    lines += _table(["key", "meaning"], rows)
    seen: set[object] = set()

    def is_new(*item: object) -> bool:
        return item not in seen and not seen.add(item)

    for title, case in variants():
        layout = case.layout
        choices = [
            [f"`{key}`", each.default, ", ".join(each.allowed), each.desc]
            for key, each in layout.choices.items()
            if each.allowed != (STANDARD,) and is_new(key, frozenset(each.allowed))
        ]
        inputs = [
            _input_row(key, each, case)
            for key, each in layout.inputs.items()
            if is_new(key, each.default, each.search)
        ]
        outputs = [
            [
                f"`{key}`",
                each.shown_units,
                each.desc + "; or give it as a key" * (key in layout.estimates),
            ]
            for key, each in layout.outputs.items()
            if key not in layout.unknowns and not each.internal and is_new(key)
        ]
        if choices or inputs or outputs:
            lines += [f"## With `{title}`" if title else "## The default plant", ""]
            lines += _table(["choice", "default", "values", "meaning"], choices)
            lines += _table(["key", "default", "allowed", "search bounds", "meaning"], inputs)
            lines += _table(["result", "units", "meaning"], outputs)
    rating = [
        [f"`{key}`", each.shown_units, each.desc]
        for _, case in variants()
        for key, each in case.plant(1, "rating").plan().variables.items()
        if not (key.startswith("balance.") or each.internal or key in case.layout.variables)
        and is_new("rating", key)
    ]
    lines += ["## In rating mode alone", "", *_table(["name", "units", "meaning"], rating)]
    figures = [[f"`{key}`", x.shown_units, x.desc] for key, x in sorted(study_figures().items())]
    lines += ["## Figures of studies", "", *_table(["result", "units", "meaning"], figures)]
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
    for _, case in variants():
        layout = case.layout
        yield from (f"key {key}" for key in (*layout.inputs, *layout.estimates))
        yield from (
            f"key {key} {value}" for key, each in layout.choices.items() for value in each.allowed
        )
        yield from (f"result {key}" for key in _shown(layout, internal))
        for mode, plan in (("design", layout), ("rating", case.plant(1, "rating").plan())):
            yield from (f"{mode} input {key} [{each.units}]" for key, each in plan.inputs.items())
            outputs = _shown(plan, internal).items()
            yield from (f"{mode} output {key} [{each.units}]" for key, each in outputs)
    yield from (f"figure {key} [{each.units}]" for key, each in study_figures().items())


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
def study_figures() -> dict[str, Variable]:
    """What results hold beside the plant's own variables."""
    found: dict[str, Variable] = {}
    results = [otec_mdao.optimize(series="kona"), otec_mdao.compare(cycles="closed")]
    results += [otec_mdao.operate(series="kona", pumps="best")]
    results += [otec_mdao.operate({"plant.cycle": cycle}, "kona") for cycle in own_cycles()]
    for result in results:
        found |= result.variables | result.points.variables
    own = {
        name
        for _, case in variants()
        for mode in ("design", "rating")
        for name in case.plant(1, mode).plan().variables
    }
    return {name: each for name, each in found.items() if name not in own}


def main() -> None:
    """Write the three files. Names are only ever added to the public surface."""
    warnings.simplefilter("ignore", otec_mdao.OtecWarning)
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8")
    (ROOT / "pyproject.toml").write_text(project_file(), encoding="utf-8")
    promised = SURFACE.read_text(encoding="utf-8").splitlines() if SURFACE.exists() else []
    SURFACE.write_text("\n".join(sorted({*promised, *public_surface()})) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
