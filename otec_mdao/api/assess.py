"""The appraisal of a project, as one function."""

import os
import re
from pathlib import Path

from otec_mdao.api.job import Job, Out
from otec_mdao.api.studies import Overrides
from otec_mdao.case.builtin import builtin_cases
from otec_mdao.case.entries import MAX_BYTES
from otec_mdao.case.load import CaseSource, HasCase
from otec_mdao.case.placing import At
from otec_mdao.core.caller import caller
from otec_mdao.core.errors import shorten
from otec_mdao.core.text import read_text
from otec_mdao.core.units import unit_system
from otec_mdao.results.folder import result_folder
from otec_mdao.results.result import Result


def assess(
    case: CaseSource = None,
    *,
    at: At = None,
    overrides: Overrides = None,
    out: Out = None,
    units: str = "si",
) -> Result:
    """Optimise the plant, and run its year, its finance scenarios and its risk.

    The scenarios are in the result's `details["finance"]` and the risk in `details["risk"]`, in SI
    and US dollars. The result's `report` and `workbook` write its two documents.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes. The whole plant is costed, and unless the
        case has an objective, that is `lcoe`.
    at
        The plant's latitude and longitude, such as `(13.4, 144.6)`. Its water comes from the atlas,
        unless the case has a profile.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in, with `report.html` and `assessment.xlsx`; True for a new
        one, named after the case. Without it, nothing is written.
    units
        `si` or `us`, for the report, the workbook and `results.csv`.
    """
    from otec_mdao.studies.appraisal.assessment import USES, assess_plant, load_assessed

    loaded, system = load_assessed(case, overrides, at), unit_system(units)
    title = _title(case) or f"Ocean thermal energy plant: {loaded.name}"
    with Job(out) as job:
        with result_folder(job.out, loaded.name) as folder:
            assess_plant(loaded, title, folder.draft, system)
            if out is not None:
                caller.get().say("Writing the report and the workbook")
                _write_documents(folder.draft, system)
        # The report has named every unused key, so none is looked for again.
        return job.result(folder.path, loaded, USES, loaded.entries)


def _title(source: CaseSource) -> str:
    """The comment that opens a case's file, unless a command wrote it."""
    text = source.case_text if isinstance(source, HasCase) else None
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        places = (path, builtin_cases().get(str(source).lower()), path / "case.yaml")
        text = read_text(next(x for x in places if x and os.path.isfile(x)), MAX_BYTES)
    comment = re.match(r"\s*#+ *(.*)", text or "")
    if not comment or re.fullmatch(r"The case .*, as `otec \w+` left it\.", comment[1].strip()):
        return ""
    return shorten(comment[1].strip().rstrip("."), 160)


def _write_documents(folder: Path, system: str) -> None:
    from otec_mdao.report.render.files import WORKBOOK
    from otec_mdao.results.result import read_result

    result = read_result(folder)
    result.report(folder, system)
    result.workbook(folder / WORKBOOK, system)
