"""`otec run`."""

import otec_mdao as otec
from otec_mdao.cli import common


def command(
    source: common.CaseArgument = None,
    at: common.AtOption = None,
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Size and evaluate the plant as written."""
    common.show(otec.run(source, at=at, **common.keywords(settings, out, units)), as_json, units)
