"""Vendors' curves as they are really sent."""

import re

import pytest

from otec_mdao import InputError
from otec_mdao.case.sections.curves import read_curves
from otec_mdao.tables.table import parse_table

HEAD = "Flow (gpm),Head (ft),Efficiency (%)\n"
ROWS = "0,52,0\n1500,48,55\n3000,41,78\n4000,33,83\n5000,22,72\n"
SMALLER = "90,38,8\n1290,35,52\n2570,30,74\n3430,24,79\n4290,16,68\n"


def read(text, warnings=None):
    table = parse_table(text, "pump.csv", ["flow", "head", "efficiency", "q", "h"])
    return read_curves(table, [] if warnings is None else warnings)


def each_row(pattern, rows=ROWS):
    return "".join(pattern.format(*row.split(",")) + "\n" for row in rows.split())


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ROWS,
        "Q [US gal/min],H [feet],Eff %\n" + ROWS,
        "flow,head,efficiency\ngpm,ft,%\n" + ROWS,
        "flow,head,efficiency\n" + each_row("{} gpm,{} ft,{}%"),
        HEAD + each_row("{} gal/min,{}',{}%"),
        "flow,unit,head,unit,efficiency,unit\n" + each_row("{},GPM,{},ft,{},%"),
        "speed," + HEAD + each_row("1480,{},{},{}"),
        HEAD + ROWS + "5500,n/a,-\n",
        HEAD + re.sub(r"(\d)(\d00),", r'"\1,\2",', ROWS),
    ],
)
def test_spellings_of_a_curve_agree(text):
    found = read(text)
    assert (found.by_volume, found.head_in_metres) == (True, True)
    head, efficiency = found.columns.values()
    assert head.flows[1:3] == pytest.approx([1500 * 6.30902e-5, 3000 * 6.30902e-5])
    assert head.values == pytest.approx([x * 0.3048 for x in (52, 48, 41, 33, 22)])
    assert efficiency.values == pytest.approx([0, 0.55, 0.78, 0.83, 0.72])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "Impeller (in)," + HEAD + each_row("14,{},{},{}") + each_row("12,{},{},{}", SMALLER),
            "'Impeller",
        ),
        ("rpm," + HEAD + each_row("1480,{},{},{}") + each_row("980,{},{},{}"), "'rpm' divides"),
        (HEAD + ROWS + SMALLER, "one curve|several curves"),
        (HEAD + each_row("{},{},0.{}"), "csv:5: efficiency 0.83 is read as 1% or less"),
        (HEAD + ROWS.replace(",78", ",0.78"), "csv:4: efficiency 0.78"),
        (HEAD + ROWS.replace(",78", ",7.8"), "csv:4: efficiency 7.8 is far off"),
        (HEAD + ROWS.replace(",41", ",410"), "csv:4: head 410 is far off"),
        (HEAD + ROWS.replace(",41", ",4.1"), "csv:4: head 4.1 is far off"),
        (HEAD + ROWS.replace(",52", ",520"), "csv:2: head 520 is far off"),
        (HEAD + ROWS.replace(",22", ",9999"), "csv:6: head 9999 is a fill value"),
        (
            HEAD + ROWS.replace(",41", ",12.5 m"),
            "csv:4: head: its unit is given as both 'm' and 'ft'",
        ),
        ((HEAD + "1.500,48,55\n3.000,41,78\n").replace(",", ";"), "could be 1500 or 1.5"),
    ],
)
def test_what_is_no_single_curve_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_axial_pumps_saddle_is_a_curve():
    found = read(HEAD + "0,20,0\n1000,14,30\n2000,11,45\n3000,12.5,70\n4000,10,84\n5000,5,70\n")
    assert len(found.columns["head"].values) == 6


def test_a_row_with_no_point_is_counted():
    read(HEAD + ROWS + "5500,,\n", warnings := [])
    assert "1 of 6 rows left out, and 5 used. Line 7" in warnings[0]
