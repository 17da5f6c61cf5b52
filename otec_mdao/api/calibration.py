"""`calibrate`."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from otec_mdao.case.load import CaseSource, load_case
from otec_mdao.core.caller import option
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.results.result import Result
from otec_mdao.studies.job import Job, Out
from otec_mdao.studies.unused import Uses, warn_of_unused


def calibrate(
    case: CaseSource,
    data: Any,
    fit: str | Iterable[str] | Mapping[str, Any],
    *,
    holdout: float = 0.2,
    overrides: Mapping[str, Any] | None = None,
    out: Out = None,
    units: str = "si",
) -> Result:
    """Fit inputs of a built plant to its measurements, by least squares.

    The result is the fitted case, which any study takes. `details["calibration"]` has the
    standard errors and the misfits in SI, and the rows have our figures beside the measured.

    Parameters
    ----------
    case
        A case, a result, or whatever `load_case` takes. A design is first sized as written.
    data
        A path, a pandas DataFrame or an xarray Dataset. A column named as an input is a
        condition, and one named as a result is a measurement.
    fit
        The inputs to fit; or a dictionary of each one's two bounds, or None for its limits.
    holdout
        The share of the rows that is kept out of the fit to test it, from 0 to 0.5.
    overrides
        Keys to change, as for `load_case`.
    out
        A folder to record the result in; True for a new one, named after the case. Without it,
        nothing is written.
    units
        `si` or `us`, for `results.csv`.
    """
    from otec_mdao.studies.calibration.calibration import calibrate_case
    from otec_mdao.studies.calibration.parameters import read_fit
    from otec_mdao.studies.calibration.record import calibration_result

    if not isinstance(holdout, int | float) or not 0 <= holdout <= 0.5:
        raise InputError(
            f"{option('holdout')} is a share from 0 to 0.5, not {shorten(repr(holdout))}."
        )
    typed, case = read_fit(fit), load_case(case, overrides)
    with Job(out, units) as job:
        path = Path(job.file_of(data, "data"))
        job.claim(case.name)
        result = calibration_result(calibrate_case(case, path, typed, holdout), job)
        return job.finish(warn_of_unused(case, Uses.OFF_DESIGN, result))
