"""`otec assess`."""

import otec_mdao as otec
from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    at: common.AtOption = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Appraise a project, and write its report and its workbook."""
    result = otec.assess(source, at=at, **common.keywords(settings, out, units))
    from otec_mdao.report.appraisal.summary import summary_sentences
    from otec_mdao.report.appraisal.tables import risk_table, scenario_table
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.render.terminal import print_notes, print_table
    from otec_mdao.report.render.workbook import WORKBOOK

    assert result.folder is not None
    files = {"report": result.folder / "report.html", "workbook": result.folder / WORKBOOK}
    if as_json:
        paths = {name: str(path) for name, path in files.items()}
        print_json(**result_json(result, units), folder=str(result.folder), **paths)
    else:
        print(result.details["assessment"]["title"])
        print_notes(summary_sentences(result, units))
        print_table("Finance", *scenario_table(result, units))
        print_table("Risk", *risk_table(result, units))
        print_notes(f"The {name} is {path}" for name, path in files.items())
    common.finish(result)
