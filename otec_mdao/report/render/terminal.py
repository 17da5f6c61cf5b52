"""A result as tables for a terminal."""

import math
import sys
import textwrap
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from otec_mdao.core.errors import printable
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.report.render.columns import (
    NARROW_GAP,
    WIDE_GAP,
    blocks,
    key_count,
    least_width,
    stacked,
    widest,
)
from otec_mdao.results.result import Result

_PAIRS = {
    "Exchangers": ("evaporator", "condenser"),
    "Pipes": ("warm_pipe", "cold_pipe"),
    "Discharge pipes": ("warm_discharge", "cold_discharge"),
    "Headers": ("warm_headers", "cold_headers"),
    "Ducts": ("inlet_duct", "exhaust_duct"),
}
_WORDS = {"p10": "P10", "p90": "P90"} | {
    "wpd": "WPD",
    "lcoe": "LCOE",
    "npv": "NPV",
    "irr": "IRR",
    "dscr": "DSCR",
    "co2": "CO2",
}


def format_number(value: float, digits: int = 4) -> str:
    """At least `digits` significant figures, with thousands marked and no needless exponent."""
    if not math.isfinite(value):
        return "-"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e13:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value)) + 1e-9), 0)}f}"


def format_value(value: float, variable: Variable) -> str:
    """A number in the units shown. Money has three significant digits, since no price is better known."""
    if "USD" in variable.units:
        return format_number(float(f"{value:.3g}"), 3)
    return format_number(value)


def format_units(units: str | None) -> str:
    """OpenMDAO's spelling of units, as people write them."""
    return (units or "").replace("**", "").replace("*", " ").replace("percent", "%")


def label(name: str) -> str:
    """A name in words."""
    # Beside LCOE, a bare "annual energy" would be read as the energy that is sold.
    name = name.replace("annual_energy", "annual_energy_before_availability")
    return " ".join(_WORDS.get(word, word) for word in name.replace(".", "_").split("_"))


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)
) -> None:
    """Print a table whose cells stay plain text; the columns not in `left` are right-aligned.

    One that is too wide is printed in blocks, each with the columns that name the rows.
    """
    console, cells = _console(), [[printable(cell) for cell in row] for row in rows]
    columns = [[row[index] for row in cells if index < len(row)] for index in range(len(header))]
    most = [widest([heading, *each]) for heading, each in zip(header, columns, strict=True)]
    gap, parts = WIDE_GAP, [dict(enumerate(most))]
    if sum(most) + gap * len(most) - 1 > console.width:
        gap, header = NARROW_GAP, [stacked(each) for each in header]
        most = [widest([heading, *each]) for heading, each in zip(header, columns, strict=True)]
        least = list(map(min, most, map(least_width, header, columns)))
        parts = blocks(least, most, console.width, key_count(cells))
    with console.capture() as captured:
        console.print(Text(f"\n{printable(title)}", style="bold"))
        for widths in parts:
            table = Table(
                box=box.SIMPLE_HEAD,
                show_header=any(header),
                show_edge=False,
                padding=(0, gap - 2, 0, 1),
            )
            for index, width in widths.items():
                justify: JustifyMethod = "left" if index in left else "right"
                table.add_column(Text(header[index]), justify=justify, overflow="fold", width=width)
            for row in cells:
                shown = {index: row[index] for index in widths if index < len(row)}
                if widths is parts[0] or any(shown[index] for index in shown.keys() - parts[0]):
                    table.add_row(*map(Text, shown.values()))
            if widths is not parts[0]:
                console.print()
            console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else 160)


def summary_tables(result: Result, system: str) -> list[tuple[str, list[str], list[list[str]]]]:
    """The headline figures as (title, header, rows); the last column holds the units."""
    groups: dict[str, list[str]] = {"site": [], "plant": []}
    powers = {
        "turbine.power",
        *(each["power"] for each in result.details.get("flowsheet", {}).get("loads", ())),
    }
    for name in (each for each in result.headlines if not result.lacks(each)):
        part = name.rpartition(".")[0]
        groups.setdefault("plant" if name in powers else part, []).append(name)
    tables = []
    while groups:
        part = next(iter(groups))
        title, parts = _side_by_side(part, list(groups))
        names = [name for each in parts for name in groups.pop(each)]
        if len(parts) == 1:
            rows = [
                [label(name.removeprefix(f"{part}.")), *_cells(result, [name], system)]
                for name in names
            ]
            tables.append((title, ["", "", ""], rows))
        else:
            quantities = dict.fromkeys(name.rpartition(".")[2] for name in names)
            rows = [
                [label(q), *_cells(result, [f"{each}.{q}" for each in parts], system)]
                for q in quantities
            ]
            header = [label(each.partition(".")[0]) for each in parts]
            tables.append((title, ["", *header, ""], rows))
    return [table for table in tables if table[2]]


def _side_by_side(part: str, parts: list[str]) -> tuple[str, list[str]]:
    """The title of the table that `part` is in, and the parts that are its columns."""
    for title, pair in _PAIRS.items():
        if part in pair and set(pair) <= set(parts):
            return title, list(pair)
    if part.startswith("stage_"):
        kind = part.partition(".")[2]
        stages = [
            each for each in parts if each.startswith("stage_") and each.partition(".")[2] == kind
        ]
        return f"{label(kind).capitalize()} by stage", sorted(stages)
    return "Power balance" if part == "plant" else label(part).capitalize(), [part]


def _cells(result: Result, names: Sequence[str], system: str) -> list[str]:
    shown = [result.shown(name, system) if name in result.values else None for name in names]
    units = next(each[1] for each in shown if each)
    is_whole = names[0].endswith("count") and all(each[0] % 1 == 0 for each in shown if each)
    cells = [
        ""
        if not each
        else f"{each[0]:,.0f}"
        if is_whole
        else format_value(each[0], result.variables[name])
        for name, each in zip(names, shown, strict=True)
    ]
    return [*cells, format_units(units)]


def binding_sentences(result: Result, system: str) -> list[str]:
    """The limits on which an optimum rests, in words."""
    sentences = []
    for each in result.details["search"]["binding"]:
        variable = result.variables[each["name"]]
        if each["kind"] == "margin":
            sentences.append(f"{each['name']} is zero ({variable.desc})")
        else:
            limit = write_quantity(each["limit"], variable, 4, system)
            sentences.append(f"{each['name']} is at its {each['kind']}, {limit}")
    return sentences


def sensitivity_rows(result: Result, system: str) -> list[list[str]]:
    """Each input, the objective's change, and what that change is per."""
    rows = []
    for each in result.details["sensitivities"]:
        change, per = each["change"], each["per"]
        if per == "K" and system == "us":
            change, per = change / 1.8, "degF"
        rows.append([each["name"], f"{change:+.3f}", f"% per {per}"])
    return rows


def print_result(result: Result, system: str, answer: Iterable[str]) -> None:
    """Print the summary of one plant, after the sentences of its `answer`."""
    kinds = (result.choices.get(f"{role}.type") for role in ("evaporator", "condenser"))
    exchangers = [
        f"{kind} {role}"
        for kind, role in zip(kinds, ("evaporator", "condenser"), strict=True)
        if kind
    ]
    words = [f"{result.choices['plant.cycle']} cycle", result.choices["plant.fluid"], *exchangers]
    print(f"{result.case_name}: {', '.join(words)}")
    print_notes(answer)
    for title, header, rows in summary_tables(result, system):
        print_table(title, header, rows, left=(0, len(header) - 1))
    if len(result.details.get("finance", {}).get("scenarios", ())) > 1:
        from otec_mdao.report.appraisal.tables import scenario_table

        print_table("Scenarios", *scenario_table(result, system))
    if "sensitivities" in result.details:
        objective = label(result.details["search"]["objective"].partition(".")[2])
        print_table(
            f"What moves {objective} most",
            ["", "", ""],
            sensitivity_rows(result, system),
            left=(0, 2),
        )
    print_notes(result.notes)


def print_notes(notes: Iterable[str]) -> None:
    """Print a result's notes, which quote the names of users' files, after an empty line."""
    lines = list(map(printable, notes))
    if sys.stdout.isatty():
        wrapper = textwrap.TextWrapper(
            _console().width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
        lines = list(map(wrapper.fill, lines))
    print("", *lines, sep="\n")
