"""`otec uncertainty`."""

from otec_mdao.cli import common
from otec_mdao.core.errors import NoPlantError


def command(
    source: common.CaseArgument = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
    workers: common.WorkersOption = None,
    scheduler: common.SchedulerOption = None,
    resume: common.ResumeOption = False,
) -> None:
    """Find percentiles and Sobol indices for the case's uncertain inputs."""
    case = common.load(source, settings)
    from otec_mdao.report.json_output import print_json, result_json
    from otec_mdao.report.study_tables import uncertainty_json, uncertainty_tables
    from otec_mdao.report.terminal import print_notes, print_table
    from otec_mdao.studies.chunks import fingerprint, study_folder
    from otec_mdao.studies.cluster import Execution
    from otec_mdao.studies.uncertainty import plan_samples, run_uncertainty

    execution, plan = Execution(workers, scheduler, resume), plan_samples(case)
    digest = fingerprint(case, "uncertainty")
    with (
        study_folder(out, case.name, digest, execution) as study,
        common.progress_bar("Sampling") as bar,
    ):
        result = run_uncertainty(case, plan, study, units, bar)
    if result.details["uncertainty"]["failed"] == plan.count:
        raise NoPlantError(
            f"No plant at any of the {plan.count:,} samples. "
            f"Each one's reason is in {study.path / 'results.csv'}."
        )
    if as_json:
        members = result_json(result, units) | {"uncertainty": uncertainty_json(result, units)}
        print_json("ok", **members, folder=str(study.path))
    else:
        for title, header, rows in uncertainty_tables(result, units):
            print_table(title, header, rows, left=range(len(header)))
        print_notes(result.notes)
    common.finish(result, study.path)
