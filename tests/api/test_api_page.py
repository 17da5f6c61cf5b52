"""docs/api.md has every public name, with its parameters and an example."""

import inspect
import re
from pathlib import Path

import openmdao.api as om
import pytest

import otec_mdao
from otec_mdao import extend, plants

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")
SECTIONS = re.findall(r"^### (.*)\n((?:(?!^##+ ).*\n)*)", PAGE, re.M)
PUBLIC = [(module, name) for module in (otec_mdao, plants, extend) for name in module.__all__]


@pytest.mark.parametrize(("module", "name"), PUBLIC, ids=[name for _, name in PUBLIC])
def test_a_public_name_has_its_parameters_and_an_example(module, name):
    ((heading, body),) = [each for each in SECTIONS if re.search(rf"`{name}[`(]", each[0])]
    assert re.search(rf"\b{name}\b", "".join(re.findall(r"```python\n(.*?)```", body, re.S)))
    if inspect.isfunction(found := getattr(module, name)):
        parameters = list(inspect.signature(found).parameters)
        assert f"`{name}({', '.join(parameters)})`" in heading
        shared = PAGE.partition("## Studies")[2].partition("###")[0]
        assert [each for each in parameters if not re.search(rf"[`*]{each}\b", body + shared)] == []
    elif module is plants:
        own = set(found().options) - set(om.Group().options)
        assert [each for each in own if f"`{each}`" not in body] == []
