"""Figures worked out from a finished plant, which the model need not carry through every run.

Each module here has `extend(case, result)`, which adds to the result's values, variables,
headlines, notes or details.
"""

from otec_mdao.case.case import Case
from otec_mdao.core.discovery import modules_of
from otec_mdao.studies.result import Result


def extend_result(case: Case, result: Result) -> None:
    """Apply every addition."""
    for module in modules_of(__name__):
        module.extend(case, result)
