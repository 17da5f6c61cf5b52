"""`otec uncertainty`."""

import otec_mdao as otec
from otec_mdao.cli import common
from otec_mdao.core.caller import USUAL_CASES


def command(
    source: common.CaseArgument = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
    cases: common.CasesOption = USUAL_CASES,
) -> None:
    """Find percentiles and Sobol indices for the case's uncertain inputs."""
    result = otec.uncertainty(
        source,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
        cases=cases,
        **common.keywords(settings, out, units),
    )
    from otec_mdao.report.render.json import print_json, result_json
    from otec_mdao.report.render.terminal import print_notes, print_table
    from otec_mdao.report.study_tables import uncertainty_json, uncertainty_tables

    if as_json:
        members = result_json(result, units) | {"uncertainty": uncertainty_json(result, units)}
        print_json("ok", **members, folder=str(result.folder))
    else:
        for title, header, rows in uncertainty_tables(result, units):
            print_table(title, header, rows, left=range(len(header)))
        print_notes(result.notes)
    common.finish(result)
