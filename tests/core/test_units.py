import pytest
from openmdao.utils.units import convert_units

from otec_mdao import InputError, components, load_case
from otec_mdao.core.units import (
    display_units,
    parse_quantity,
    split_quantity,
    to_display,
    write_quantity,
)
from otec_mdao.core.variable import RATE, Variable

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
        # The factors are those of NIST Special Publication 811.
        ("m", 37040, "20 NM|20 nm|20 nmi|20 nautical miles|20 n.mi.|37.04 KM|37040000 MM"),
        ("m", 1200, "3937 US survey foot|3937 US survey feet|3937 ftUS|3937 us-ft|3937 Foot_US"),
        ("m", 1.8288037, "1 fm|1 fathom|1 Fathoms"),
        ("m", 2.54e-5, "1 mil|1 thou"),
        ("m**2", 0.09290304, "1 sq ft|1 sqft|1 square foot|0.09290304 sqm|0.09290304 M2"),
        ("m**3/s", 0.0630901964, "1000 gpm|1000 GPM|1000 US gpm|1000 USgal/min|1.44 MGD"),
        ("m**3/s", 0.0757681667, "1000 igpm|1000 Imp gal/min"),
        ("m**3/s", 1, "3600 m3/hr|3600 M3/H|3600 CMH|1000 lps|60000 LPM|35.3146667 cfs|86.4 MLD"),
        ("kg/s", 1, "3.6 t/h|3.6 tph|3.6 MT/h|1 KG/S"),
        ("Pa", 9806.65, "1 mWC|1 mwc|1 m w.c.|1 mH2O|1 m H2O|1 mWS|1 mCE|1000 mmWG|0.1 kg/cm2"),
        ("Pa", 2989.06692, "1 ftWC|1 ft of water|12 in. w.c.|12 inH2O"),
        ("Pa", 9e5, "9 bara|9 bar(a)|900 kPa abs|900 kPa (a)|0.9 MPa|0.9 MPA"),
        ("W", 293071.07, "1000 MBH|1 MMBtu/h|1 MMBTU/hr|1 MMBH|1000 kBtu/h|1e6 Btuh"),
        ("W", 1e6, "1 MWth|1000 kWt|1 MW(e)"),
        ("W", 3516.85284, "1 RT|1 ton of refrigeration|1 tons refrigeration"),
        ("USD/(kW*h)", 0.35, "35 c/kWh|35 ¢/kWh|35 ct/kWh|35 cents per kWh|35 US cents/kWh"),
        ("USD/(kW*h)", 0.35, "350 USD/MWh|350 $/MWH"),
        ("USD/m**3", 628.981077, "100 USD/bbl"),
        ("unitless", 0.03, "3%/yr|3 % per year|3% p.a."),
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
        ("26 tons", "metric or short"),
        ("26 MBtu/h", "thousand or a million"),
        ("9 bar(g)", "gauge"),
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


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        *(
            (f"finance.{x}", "1")
            for x in ("inflation", "loan_rate", "tax_credit", "decommissioning")
        ),
        ("finance.price_escalation", "0.5"),
        ("cost.operating_share", "0.5"),
        ("cost.discount_rate", "8"),
    ],
)
def test_a_rate_that_has_lost_its_percent_sign_is_refused(key, typed):
    with pytest.raises(InputError, match=f"Did you mean {typed}%"):
        load_case("island", {key: typed})


def test_a_large_rate_is_written_so_that_it_reads_again():
    rate = Variable("unitless", "", percent_from=RATE)
    assert parse_quantity(write_quantity(0.6, rate), rate) == pytest.approx(0.6)


def test_a_dose_of_chlorine_may_be_in_milligrams_a_litre():
    dose = load_case("kona", {"chlorination.dose": "1 mg/L"}).values["chlorination.dose"]
    assert dose == pytest.approx(1e-6 / 1.025, rel=3e-3)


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


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("５２００．５ ｍ", (5200.5, "m")),
        ("10 000kW", (10000, "kW")),
        ("1'200'000 USD", (1.2e6, "USD")),
        ("1_000 m", (1000, "m")),
        ("-$5 200/kW", (-5200, "$ /kW")),
        ("3/4 %", (0.75, "%")),
        ("0.02 1/yr", (0.02, "1/yr")),
    ],
)
def test_a_number_is_told_from_its_unit(typed, expected):
    assert split_quantity(typed) == expected
