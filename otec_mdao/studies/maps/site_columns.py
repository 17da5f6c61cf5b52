"""The columns of a table of sites that set other inputs, or that measure results."""

from collections.abc import Collection

from otec_mdao.case.case import Case
from otec_mdao.case.load import change_case
from otec_mdao.core.units import write_quantity
from otec_mdao.studies.named_columns import NamedColumns, names_in, read_named_columns
from otec_mdao.tables.table import Column, Faults, Table


def read_site_columns(
    case: Case, table: Table, faults: Faults, skip: Collection[Column | None]
) -> tuple[Case, NamedColumns]:
    """The case in which every column that can set an input does so, and the columns."""
    if case.mode == "rating":
        case = _stated_as(case, table)
    layout, skip = case.layout, list(skip)
    for name in names_in(table, [key for key, entry in case.entries.items() if entry.overrides]):
        column = table.find(name, name.replace(".", "_"))
        if name in layout.inputs and column not in skip:
            case.warnings.append(f"{name} is set, so the table's column of that name is not used.")
            skip.append(column)
    results = {name: each for name, each in layout.outputs.items() if not each.internal}
    columns = read_named_columns(
        table, layout.inputs, results, layout.choices, faults, skip, is_log=False
    )
    case.warnings += columns.warnings
    if columns.inputs:
        case.notes.append(f"The table sets {', '.join(columns.inputs)} at each site.")
    return case, columns


def _stated_as(case: Case, table: Table) -> Case:
    """The rating with each exchanger given in the table's way: by area or count, flow or velocity."""
    layout, changes = case.layout, {}
    for pair in layout.proportional.items():
        if len(stated := names_in(table, pair)) == 1 and (name := min(stated)) in layout.outputs:
            member = layout.variables[name]
            changes[name] = write_quantity(member.default, member)
    if not changes:
        return case
    changed = change_case(case, changes, check=False)
    # These values only hold the place of the table's, so they must not pass for the user's own.
    for name in changes:
        del changed.entries[name]
    changed.warnings = case.warnings
    return changed
