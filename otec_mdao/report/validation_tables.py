"""A validation as tables of text."""

import re
from collections import defaultdict

from otec_mdao.report.render.terminal import format_number
from otec_mdao.validation.checks import Check, Validation

_VERDICTS = {True: "holds", False: "FAILS", None: "does not hold"}


def check_tables(
    validation: Validation, every: bool
) -> list[tuple[str, list[str], list[list[str]]]]:
    """The groups summed up, the checks one by one (all, or those outside a group), and its own tables."""
    groups: dict[str, list[Check]] = defaultdict(list)
    for check in validation.checks:
        groups[check.group].append(check)
    summary = [_summary(name, checks) for name, checks in groups.items() if name]
    listed = [
        each for each in validation.checks if every or not each.group or each.holds is not True
    ]
    rows = [
        [
            each.quantity,
            _text(each.published),
            _text(each.ours),
            each.tolerance,
            _VERDICTS[each.holds],
            each.bound,
            each.reason,
        ]
        for each in listed
    ]
    tables = [
        ("Published cells", ["", "cells", "hold", "worst difference", "tolerance"], summary),
        ("Checks", ["", "published", "ours", "tolerance", "verdict", "bound", "why"], rows),
        *validation.tables,
    ]
    return [table for table in tables if table[2]]


def _text(value: float | str | None) -> str:
    return "" if value is None else value if isinstance(value, str) else format_number(value)


def _summary(name: str, checks: list[Check]) -> list[str]:
    tolerances = {each.tolerance for each in checks if each.holds is not None}
    # The worst difference is of the tolerance's kind, so that the two compare.
    absolute = len(tolerances) == 1 and re.fullmatch(r"[\d.e+-]+", min(tolerances))
    errors = [
        abs(each.ours - each.published) / (1 if absolute else abs(each.published))
        for each in checks
        if each.holds is not None
        and isinstance(each.ours, float)
        and isinstance(each.published, float)
        and (absolute or each.published)
    ]
    held = sum(each.holds is True for each in checks)
    worst = format(max(errors), ".2g" if absolute else ".2%") if errors else ""
    return [
        name,
        str(len(checks)),
        str(held),
        worst,
        tolerances.pop() if len(tolerances) == 1 else "each its own",
    ]
