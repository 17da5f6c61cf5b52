"""A result's report and workbook as files. Nothing of the user's is overwritten unasked."""

import os
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path

from otec_mdao.core.errors import InputError, OtecWarning
from otec_mdao.report.view import View
from otec_mdao.results.result import Result


def save_report(
    result: Result, path: str | os.PathLike[str] | None, units: str, overwrite: bool
) -> Path:
    """See `Result.report`."""
    from otec_mdao.report.render.html import report_html, save_page, write_report

    html, faults = report_html(View(result, units))
    for fault in faults:
        warnings.warn(fault, OtecWarning, stacklevel=3)
    target = Path(path).expanduser() if path is not None else result.folder or Path()
    is_page = target.suffix.lower() in (".html", ".htm")
    try:
        (target.parent if is_page else target).mkdir(parents=True, exist_ok=True)
        if not (is_page or overwrite):
            return write_report(html, target)
        page = target if is_page else target / "report.html"
        return _publish(lambda draft: save_page(html, draft), page, overwrite)
    except OSError as error:
        raise InputError(f"cannot write the report {target}: {error.strerror}.") from None


def save_workbook(
    result: Result, path: str | os.PathLike[str], units: str, overwrite: bool
) -> Path:
    """See `Result.workbook`."""
    from otec_mdao.report.render.workbook import write_workbook

    target, view = Path(path).expanduser(), View(result, units)
    try:
        return _publish(lambda draft: write_workbook(view, draft), target, overwrite)
    except OSError as error:
        raise InputError(f"cannot write the workbook {target}: {error.strerror}.") from None


def _publish(write: Callable[[Path], object], target: Path, overwrite: bool) -> Path:
    """Write a draft and give it its name, so that a failure harms no file."""
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as folder:
        write(draft := Path(folder, "draft"))
        if overwrite or not os.path.lexists(target):
            draft.replace(target)
        elif not (target.is_file() and target.read_bytes() == draft.read_bytes()):
            raise InputError(f"{target} exists. Choose another name, or pass overwrite=True.")
    return target
