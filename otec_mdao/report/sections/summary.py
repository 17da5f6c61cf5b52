"""The headline figures of one plant."""

from collections.abc import Iterator

from otec_mdao.report.render.terminal import summary_tables
from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.view import View


@section(235)
def main_figures(view: View) -> Iterator[Item]:
    """The headline figures, by part."""
    if view.values:
        for title, header, rows in summary_tables(view.result, view.system):
            yield Table(title, header, rows)


@section(240, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The plant's choices and every value."""
    result = view.result
    if result.choices:
        yield Table("Choices", [], list(result.choices.items()), wide=True, folded=True)
    if view.values:
        rows = [
            [name, view.text(name), result.variables[name].desc] for name in sorted(result.values)
        ]
        yield Table("Every value", ["name", "value", "meaning"], rows, wide=True, folded=True)
