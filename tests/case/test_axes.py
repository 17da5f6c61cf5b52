import pytest

from otec_mdao.core.errors import InputError
from otec_mdao.core.units import parse_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.studies.sweep.axes import read_axes, split_axes


@pytest.mark.parametrize(
    "typed",
    [
        "20 degC,22.5 degC,25 degC",
        "20,22.5,25 °C",
        "[20C, 22.5C, 25C]",
        "20; 22,5; 25 degC",
        "68F,72.5F,298.15 K,",
        "20degC:25degC:3",
        "20 : 25 degC : 3",
        "20:25:3 degC",
        "68 degF:25 degC:3",
    ],
)
def test_every_spelling_gives_the_same_values(typed):
    values = read_axes(split_axes([f"Site.Warm-Temperature = {typed}"]))["site.warm_temperature"]
    found = [parse_quantity(each, Variable("K", "")) for each in values]
    assert found == pytest.approx([293.15, 295.65, 298.15])


def test_choices_stay_as_typed():
    assert read_axes(split_axes(["plant.fluid=1-Butene, R32", "plant.stages=1:3:3"])) == {
        "plant.fluid": ["1-Butene", "R32"],
        "plant.stages": ["1", "2", "3"],
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "at least one"),
        (["a"], "not KEY=VALUES"),
        (["a="], "missing"),
        (["a=1,,2"], "missing"),
        (["a=1:2"], "first:last:count"),
        (["a=1:2:0"], "whole number from 1"),
        (["a=1:2:0.5"], "whole number from 1"),
        (["a=1:2:1"], "2 or more"),
        (["a=2:2:5"], "is empty"),
        (["a=1 m:9 m:2 m"], "not a step"),
        (["a=1 m:9 kg:2"], "wrong kind"),
        (["a=1,000 m"], "thousands"),
        (["a=0.8,85%"], "percentage"),
        (["a=1,2", "A=3"], "repeated"),
        (["a=1:2:1e12"], "the limit is 200,000"),
        (["a=1:2:1000", "b=1:2:1000"], "the limit is 200,000"),
    ],
)
def test_bad_values_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        read_axes(split_axes(arguments))
