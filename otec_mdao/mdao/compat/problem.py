"""The problem in which our own plants run."""

import openmdao.api as om
from openmdao.utils import reports_system


def plain_problem() -> om.Problem:
    """One that writes no reports. It imports no report plug-ins, which can take seconds and may warn."""
    loaded = getattr(reports_system, "_plugins_loaded", False)
    reports_system._plugins_loaded = True
    try:
        return om.Problem(reports=False, group_by_pre_opt_post=False)
    finally:
        reports_system._plugins_loaded = loaded  # so that a later problem still gets them
