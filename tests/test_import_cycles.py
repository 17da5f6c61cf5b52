"""No two files of the package import each other, directly or by way of others."""

from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


def test_no_files_import_each_other():
    # grimp counts the imports inside functions and under TYPE_CHECKING too.
    graph = grimp.build_graph("otec_mdao", cache_dir=None)
    imports = {each: graph.find_modules_directly_imported_by(each) for each in graph.modules}
    assert "otec_mdao.ocean.atlas.point" in imports["otec_mdao.ocean.survey"]
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))
