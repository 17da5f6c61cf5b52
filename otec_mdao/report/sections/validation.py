"""Each validation's checks, tables and notes."""

from collections.abc import Iterator

from otec_mdao.report.section import Item, Medium, Table, section
from otec_mdao.report.validation_tables import check_tables
from otec_mdao.report.view import View
from otec_mdao.validation.checks import Check, Validation

_LONG = 60


@section(230, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """What the terminal shows, and then every cell."""
    for name, data in view.details.get("validations", {}).items():
        validation = Validation(**data | {"checks": [Check(**each) for each in data["checks"]]})
        verdicts = [check.holds for check in validation.checks]
        tally = (
            f"{verdicts.count(True)} of {len(verdicts)} checks hold; {verdicts.count(False)} fail; "
            f"{verdicts.count(None)} are known not to hold."
        )
        yield Table(
            validation.title, [], [[each] for each in (tally, *validation.notes)], wide=True
        )
        tables = check_tables(validation, every=False)
        for title, header, rows in tables:
            yield Table(f"{name}: {title}", header, rows, wide=True, folded=len(rows) > _LONG)
        for table in check_tables(validation, every=True):
            if table not in tables:
                yield Table(f"{name}: Every check", *table[1:], wide=True, folded=True)
