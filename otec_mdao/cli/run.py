"""`otec run`."""

from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Size and evaluate the plant as written."""
    case = common.load(source, settings)
    if case.settings["operation"].has_series:
        from otec_mdao.cli.operate import operate_and_show
        from otec_mdao.studies.cluster import Execution

        operate_and_show(case, Execution(), out, as_json, units)
        return
    from otec_mdao.studies.design import run_design
    from otec_mdao.studies.folder import result_folder

    with result_folder(out, case.name) as folder:
        result = run_design(case, folder.draft)
    common.show(result, folder.path, as_json, units)
