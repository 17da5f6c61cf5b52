import pytest
from openmdao.utils.units import convert_units

from otec_mdao import InputError, components
from otec_mdao.core.units import display_units, parse_quantity, to_display
from otec_mdao.core.variable import Variable

TEMPERATURE, DIFFERENCE = Variable("K", ""), Variable("K", "", difference=True)


@pytest.mark.parametrize(
    ("units", "expected", "spellings"),
    [
        ("K", 299.15, "26 degC|26C|26 °C|26°c|26 ºC|26 deg C|26 Celsius|26 ℃|26,0 degC"),
        ("K", 299.15, "78.8 °F|78.8F|78.8 degF|78.8 degrees fahrenheit|299.15 K|538.47 degR"),
        ("m", 0.0254, '1"|1 in|1in|1 inch|25.4 mm|2.54cm|1/12 ft|2.54e-2 m'),
        ("m", 0.03175, "1 1/4 in|1-1/4 in"),
        ("m", 12.192, "40 ft|40'|40 feet|40 FT|12.192 metres|12.192 M"),
        ("W", 1e7, "10MW|10 MWe|10000 kW|10000 KW|10,000,000 W|1e7 W|10 Mw|10 000 kW"),
        ("m/s", 1.524, "5 ft/s|5 fps|1.524 m / s|5 ft/sec|1.524 M/S"),
        ("Pa", 6894.757293, "1 psi|1 psia|6.894757293 kPa|0.06894757293 bar"),
        ("W/(m**2*K)", 4500, "4500 W/m2K|4.5 kW/(m^2 K)|4500 W/m²·K|4500 W/m**2/degC|4500 W/m2 °C"),
        ("W/(m**2*K)", 5.678263, "1 Btu/h/ft2/degF|1 Btu/(h ft^2 °F)|1 BTU/hr-ft2-F"),
        ("W/(m*K)", 20, "20 W/mK|20 W/m/K|20 W/(m K)"),
        ("m**2*K/W", 2e-5, "2e-5 m2K/W|2e-5 m^2*K/W|0.02 m2 K/kW"),
        ("USD/kg", 11.0231131, "5 USD/lb|5 $/lb|5 usd/lbm|$5/lb"),
        ("USD", 25, "25 USD|$25|25 $"),
        ("unitless", 0.85, "0.85|85%|85 percent|.85|0,85"),
        ("g/kg", 35, "35 g/kg|35 psu|35 ppt"),
    ],
)
def test_spellings_of_one_quantity_agree(units, expected, spellings):
    for typed in spellings.split("|"):
        assert parse_quantity(typed, Variable(units, "")) == pytest.approx(expected, rel=1e-7), (
            typed
        )


@pytest.mark.parametrize("typed", ["2 degC", "3.6 degF", "2 K", "3.6 F"])
def test_a_temperature_difference_has_no_offset(typed):
    assert parse_quantity(typed, DIFFERENCE) == pytest.approx(2)
    assert to_display(2, DIFFERENCE, "us") == pytest.approx(3.6)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("26", "needs a unit"),
        ("26 m", "wrong kind"),
        ("26 blorps", "unknown unit"),
        ("warm", "not a number"),
        ("nan K", "not a number"),
        ("1e999 K", "not a number"),
        ("1,000 K", "could be 1000 or 1.000"),
        ("1 K**9**9**9", "unknown unit"),
        ("1 __import__('os').mkdir('made')", "unknown unit"),
    ],
)
def test_what_is_not_a_quantity_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(typed, TEMPERATURE)


def test_megawatts_in_lower_case_are_not_taken_for_milliwatts():
    with pytest.raises(InputError, match="MW"):
        parse_quantity("5000 mw", Variable("W", ""))


def test_shown_units_are_openmdaos_and_convert_as_it_does():
    sheets = [getattr(components, name)().data_sheet() for name in components.__all__]
    for variable in {each for sheet in sheets for each in (sheet.inputs | sheet.outputs).values()}:
        for system in ("si", "us"):
            units = display_units(variable, system)
            expected = convert_units(300.0, variable.units, units)
            assert to_display(300.0, variable, system) == pytest.approx(expected, rel=1e-6), units
