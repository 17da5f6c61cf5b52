"""The columns of a table that drive a built plant's inputs, or measure its results."""

from collections.abc import Collection
from dataclasses import replace

from otec_mdao.case.case import Case
from otec_mdao.plants.names import HEAD
from otec_mdao.studies.named_columns import NamedColumns, names_in, read_named_columns
from otec_mdao.tables.table import Column, Faults, Table


def read_driven(
    case: Case, table: Table, faults: Faults, skip: Collection[Column | None]
) -> tuple[Case, NamedColumns]:
    """The case in which every column that can drive is an input; and the columns."""
    hardware = case.model.rated()
    pairs = {x.keys[0]: x.replaces[0] for x in hardware.layout.alternatives if x.is_flow}
    present = names_in(table, [*pairs, *pairs.values(), HEAD])
    given = case.given | (present & {HEAD})
    for result, replaced in pairs.items():
        # Of a flow and a velocity together, the case's own way drives and the other is measured.
        if len(stated := present & {result, replaced}) == 1:
            given = (given - {result}) | (stated & {result})
    if given != case.given:
        case = replace(case, given=given)
        hardware = case.model.rated()
    results = {name: x for name, x in hardware.outputs.items() if not x.internal}
    others = [*case.layout.variables, *case.layout.choices]
    return case, read_named_columns(table, hardware.inputs, results, others, faults, skip)
