"""Rewrite what is derived from the package's declarations: `python tools/generate.py`.

That is the reference page and the OpenMDAO entry points. A test fails while either is out of date.
"""

import inspect
import math
import re
import warnings
from functools import cache
from pathlib import Path
from types import ModuleType

import otec_mdao
from otec_mdao import InputError, components, load_case, plants
from otec_mdao.case.case import FORMAT, Case
from otec_mdao.case.sections.order import KEYS as SECTION_KEYS
from otec_mdao.components.part import STANDARD
from otec_mdao.core.units import describe_limits, write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.cycles import own_cycles
from otec_mdao.plants.flowsheet import Flowsheet

ROOT = Path(__file__).parent.parent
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
            cells = [default, describe_limits(each), search, each.desc]
            add("key", key, cells, where, usual, each.search)
        for key, each in _shown(layout).items():
            desc = f"{each.desc}; or give it as a key" if key in layout.estimates else each.desc
            add("result", key, [each.shown_units, desc], where)
    for (_, case), plan in zip(variants(), ratings(), strict=True):
        for key, each in (plan.inputs | _shown(plan)).items():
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


def _shown(layout: Flowsheet) -> dict[str, Variable]:
    outputs = layout.outputs.items()
    return {k: x for k, x in outputs if k not in layout.unknowns and not x.internal}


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


def study_figures() -> dict[str, Variable]:
    """What results hold beside the plant's own variables."""
    found = _results_variables()
    plans = [*(case.layout for _, case in variants()), *ratings()]
    own = {name for plan in plans for name in plan.variables}
    return {name: each for name, each in found.items() if name not in own}


def main() -> None:
    """Write both files."""
    warnings.simplefilter("ignore", otec_mdao.OtecWarning)
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8")
    (ROOT / "pyproject.toml").write_text(project_file(), encoding="utf-8")


if __name__ == "__main__":
    main()
