import openmdao.api as om
import pytest

from otec_mdao import InputError
from otec_mdao.plants import ClosedCycle


class Priced(om.ExplicitComponent):
    def setup(self):
        self.add_output("cost", units="USD")


def test_an_output_that_another_part_computes_is_refused_by_name():
    problem = om.Problem(reports=False)
    cycle = ClosedCycle(choices={"cost.model": "exchangers"}, parts={"evaporator": Priced()})
    problem.model.add_subsystem("cycle", cycle)
    with pytest.raises(InputError, match=r"evaporator\.cost, and so does the part evaporator_cost"):
        problem.setup()


class Evaporator(om.ExplicitComponent):
    def __init__(self, **velocity):
        super().__init__()
        self.velocity = velocity

    def setup(self):
        self.add_input("velocity", **self.velocity)


@pytest.mark.parametrize(
    ("velocity", "words"),
    [
        ({"shape": 2}, "velocity in your evaporator needs units, such as 'm/s'"),
        ({"units": "ft/s"}, "velocity in your evaporator has size 1, and needs num_nodes, 2"),
        ({"units": "ft/s", "shape": 2}, "must compute"),
        ({"units": "ft/s", "shape_by_conn": True}, "must compute"),
    ],
)
def test_a_variable_needs_units_and_a_value_for_each_node(velocity, words):
    parts = {"evaporator": Evaporator(**velocity)}
    problem = om.Problem(reports=False)
    problem.model.add_subsystem("cycle", ClosedCycle(num_nodes=2, parts=parts))
    with pytest.raises(InputError, match=words):
        problem.setup()
