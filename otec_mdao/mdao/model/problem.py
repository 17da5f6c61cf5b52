"""The problem in which our own plants run."""

import openmdao.api as om

from otec_mdao.mdao.compat import without_report_plugins


class PlainProblem(om.Problem):
    """Writes no reports, so it imports no report plug-ins, which can take seconds and may warn."""

    def __init__(self) -> None:
        with without_report_plugins():
            super().__init__(reports=False, group_by_pre_opt_post=False)
