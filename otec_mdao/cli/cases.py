"""`otec cases`."""

from otec_mdao.cli import common


def command(as_json: common.JsonOption = False) -> None:
    """List the built-in cases."""
    from otec_mdao.case.builtin import builtin_cases, case_title
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import print_table

    titles = {name: case_title(path) for name, path in builtin_cases().items()}
    if as_json:
        print_json(cases=titles)
    else:
        print_table("Built-in cases", ["", ""], titles.items(), left=(0, 1))
