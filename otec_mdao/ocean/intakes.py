"""The intakes' depths, for the plant and for the commands that design none."""

from otec_mdao.core.variable import Variable

DEPTHS = (0.0, 11000.0)
INTAKES = {
    "warm_depth": Variable("m", "Depth of the warm intake", 20.0, DEPTHS),
    "cold_depth": Variable("m", "Depth of the cold intake", 1000.0, DEPTHS),
}
