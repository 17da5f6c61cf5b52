"""The headline figures of one plant."""

from collections.abc import Iterator

from otec_mdao.report.content import Item, Record, Table
from otec_mdao.report.terminal import summary_tables


def figures(record: Record) -> Iterator[Item]:
    """The terminal's tables, then the plant's choices and every value."""
    result = record.result
    if result.values:
        for title, header, rows in summary_tables(result, record.system):
            yield Table(title, header, rows)
    if result.choices:
        yield Table("Choices", [], list(result.choices.items()), wide=True, folded=True)
    if result.values:
        rows = [
            [name, record.text(name), result.variables[name].desc] for name in sorted(result.values)
        ]
        yield Table("Every value", ["name", "value", "meaning"], rows, wide=True, folded=True)
