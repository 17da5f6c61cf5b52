"""`otec optimize`."""

import time

from otec_mdao.cli import common

_SECONDS_BETWEEN_LINES = 0.25


def command(
    source: common.CaseArgument = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Find the best design."""
    case = common.load(source, settings)
    from otec_mdao.studies.folder import result_folder
    from otec_mdao.studies.optimize import optimize_design

    objective, due = case.settings["optimize"].objective, 0.0

    def progress(count: int, value: float | None) -> None:
        nonlocal due
        if time.monotonic() >= due:
            # Lines come ever more slowly, so that a long search does not flood a log.
            due = time.monotonic() + _SECONDS_BETWEEN_LINES * (1 + count / 50)
            trial = "no plant" if value is None else f"{objective} = {value:.6g}"
            common.say(f"Optimising: evaluation {count}, {trial}")

    with result_folder(out, case.name) as folder:
        result = optimize_design(case, folder.draft, progress)
    common.show(result, folder.path, as_json, units)
