"""Each validation's checks, tables and notes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from otec_mdao.report.section import Data, Heading, Item, Medium, Table, Text, section
from otec_mdao.report.view import View
from otec_mdao.report.words import format_number, format_rounded

Fields = dict[str, Any]
"""Those of a `Check` or a `Validation`."""
_VERDICTS = {True: "holds", False: "FAILS", None: "does not hold"}
_LONG = 60


@section(230, Medium.PAGE, "validations")
def figures(view: View) -> Iterator[Item]:
    """What the terminal shows, and then every cell."""
    for name, validation in view.details["validations"].items():
        verdicts = [check["holds"] for check in validation["checks"]]
        tally = (
            f"{verdicts.count(True)} of {len(verdicts)} checks hold; {verdicts.count(False)} fail; "
            f"{verdicts.count(None)} are known not to hold."
        )
        yield Table(
            validation["title"], [], [[x] for x in (tally, *validation["notes"])], wide=True
        )
        tables = _tables(validation, every=False)
        for each in tables:
            yield replace(each, title=f"{name}: {each.title}", folded=len(each.rows) > _LONG)
        for each in _tables(validation, every=True):
            if each not in tables:
                yield replace(each, title=f"{name}: Every check", folded=True)


@section(230, Medium.BRIEF | Medium.JSON, "validations", alone=True)
def brief(view: View) -> Iterator[Item]:
    """A line for each group of checks, unless `every_check` is asked for."""
    validations = view.details["validations"].values()
    for each in validations:
        yield Heading(each["title"])
        yield from _tables(each, view.details.get("every_check", False))
        yield Text(each["notes"])
    checks, notes = ([x for each in validations for x in each[key]] for key in ("checks", "notes"))
    status = "failed" if any(check["holds"] is False for check in checks) else "ok"
    yield Data({"status": status, "checks": checks, "notes": notes})


def _tables(validation: Fields, every: bool) -> list[Table]:
    """The groups summed up, the checks one by one (all, or those outside a group), and its own tables."""
    groups, rows = defaultdict(list), []
    for check in validation["checks"]:
        groups[check["group"]].append(check)
        if every or not check["group"] or check["holds"] is not True:
            figures = _text(check["published"]), _text(check["ours"]), check["tolerance"]
            verdict = _VERDICTS[check["holds"]], check["bound"], check["reason"]
            rows.append([check["quantity"], *figures, *verdict])
    summary = [_summary(name, checks) for name, checks in groups.items() if name]
    worst = "worst difference", "worst, relative"
    tables = (
        ("Published cells", ["", "cells", "hold", *worst, "tolerance"], summary),
        ("Checks", ["", "published", "ours", "tolerance", "verdict", "bound", "why"], rows),
        *validation["tables"],
    )
    return [Table(title, header, cells, wide=True) for title, header, cells in tables if cells]


def _text(value: float | str | None) -> str:
    return "" if value is None else value if isinstance(value, str) else format_number(value)


def _summary(name: str, checks: list[Fields]) -> list[str]:
    judged = [each for each in checks if each["holds"] is not None]
    pairs = [(each["ours"], each["published"]) for each in judged]
    pairs = [pair for pair in pairs if all(isinstance(each, float) for each in pair)]
    worst = [format_rounded(max(abs(ours - theirs) for ours, theirs in pairs), 2) if pairs else ""]
    shares = [abs(ours / theirs - 1) for ours, theirs in pairs if theirs]
    worst.append(f"{max(shares):.2%}" if shares else "")
    tolerances = {each["tolerance"] for each in judged}
    tolerance = tolerances.pop() if len(tolerances) == 1 else "each its own"
    return [name, str(len(checks)), str(sum(x["holds"] for x in judged)), *worst, tolerance]
