import datetime
from pathlib import Path

import numpy as np
import pytest

from otec_mdao.core.errors import InputError
from otec_mdao.core.variable import Variable
from otec_mdao.tables import rows as table_rows
from otec_mdao.tables.table import parse_table, read_table

LENGTH = Variable("m", "", limits=(0, 5000))
WANTED = ("time", "pipe_length")
CLEAN = "time,pipe_length [m],note\n2024-03-31,1.5,a\n2024-04-01,1200,b\n"


def read(content):
    Path("t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(Path("t.csv"), WANTED)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace("1.5", "1,5").replace("1200", "1.200"),
        CLEAN.replace(",", "\t").replace("1200", "1,200"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " | "),
        CLEAN.replace("\n", ",,\n") + ",,,,\nSource: us,,,,\n",
        CLEAN.replace("1.5", '"1,5"').replace("1200", '"1 200"'),
        CLEAN.replace("pipe_length [m]", "Pipe Length (m)").replace("time", "TIME"),
        CLEAN.replace(" [m],note\n", ",note\n,m,\n"),
        CLEAN.replace(" [m]", "").replace("1.5", "150 cm").replace("1200", "1.2 km"),
        CLEAN.replace("b\n", "b\n# the end\n").replace("a\n", "a\ntime,pipe_length [m],note\n"),
        ("Température, by time\nsep=,\n\n" + CLEAN).encode("latin-1"),
        "# " + CLEAN,
        CLEAN.replace("1.5", "１．５") + "Total,1201.5,\n",
    ],
)
def test_a_table_as_people_save_it_reads_as_the_clean_one(content):
    table = read(content)
    column = table.need("pipe_length")
    assert table.quantity(column, LENGTH) == pytest.approx([1.5, 1200])
    assert table.times().tolist() == [datetime.datetime(2024, 3, 31), datetime.datetime(2024, 4, 1)]
    assert table.others(column, *table.time_columns()) == {"note": ["a", "b"]}


def test_a_workbook_keeps_its_dates_and_numbers():
    import openpyxl

    book = openpyxl.Workbook()
    for row in (
        ["A title"],
        [],
        ["Time", "Pipe length (ft)"],
        [datetime.datetime(2024, 2, 1, 6), 1.234],
    ):
        book.active.append(row)
    book.save("t.xlsx")
    table = read_table(Path("t.xlsx"), WANTED)
    assert table.quantity(table.need("pipe_length"), LENGTH) == pytest.approx([1.234 * 0.3048])
    assert (str(table.times()[0]), table.lines[0]) == ("2024-02-01T06:00:00", 4)


@pytest.mark.parametrize(
    "text",
    [
        "time\n2024-03-31T14:30:00Z",
        "time\n2024-03-31 16:30:00.000+02:00",
        "time\n2024/3/31 14:30",
        "time\n31.03.2024 14:30",
        "time\n31/03/24 14:30",
        "time\n3/31/2024 2:30 PM",
        "time\n31-Mar-2024 14:30:00",
        'time\n"Sunday, March 31, 2024, 2:30 pm"',
        "time\n20240331T143000",
        "date,time\n31/3/2024,14:30",
        "year,month,day,hour,minute\n2024,3,31,14,30",
        "time [hours since 2024-03-30]\n38.5",
    ],
)
def test_spellings_of_a_time(text):
    assert str(parse_table(text, "t", ("time", "month")).times()[0]) == "2024-03-31T14:30:00"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("time\n01/02/2024\n13/02/2024", "2024-02-01"),
        ("time\n01/02/2024\n01/13/2024", "2024-01-02"),
        ("time [mm/dd/yyyy]\n01/02/2024", "2024-01-02"),
        ("time\n01.02.2024", "2024-02-01"),
    ],
)
def test_the_whole_column_or_its_heading_settles_day_and_month(text, first):
    assert str(parse_table(text, "t").times()[0])[:10] == first


def test_a_bad_cell_is_fatal_or_marks_its_own_row():
    table = read("Title\n\n" + CLEAN + "\n2024-04-02,oops,c\n2024-04-03,6000,d\n2024-04-04,1,5,e\n")
    column, faults = table.need("pipe_length"), {}
    with pytest.raises(InputError, match=r"t.csv:7: pipe_length 'oops' is not a number"):
        table.quantity(column, LENGTH)
    assert np.isnan(table.quantity(column, LENGTH, faults)).tolist() == [
        False,
        False,
        True,
        True,
        True,
    ]
    assert "out of range" in faults[3]
    assert "4 cells under 3 headings" in faults[4]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time,pipe_length [m]\n01/02/2024,1\n", "ambiguous"),
        ("time,pipe_length [m]\n13/02/2024,1\n02/13/2024,1\n", "day first"),
        ('time,pipe_length [m]\n2024-01-01,"1,200"\n', "could be 1200 or 1.2;"),
        (CLEAN.replace("1200", "1_200"), "not a number"),
        (CLEAN.replace("1200", "inf"), "not a number"),
        (CLEAN.replace(" [m]", ""), "needs a unit"),
        (CLEAN.replace("[m]", "[kg]"), "wrong kind of unit"),
        (CLEAN.replace("note", "Pipe length [ft]"), "2 columns are called"),
        (CLEAN.replace("length", "lenght"), "Did you mean pipe_lenght"),
        (CLEAN.replace(",a", ',"a') + "2024-04-02,1,c\n", "t.csv:2: a quotation mark"),
        (CLEAN.split("\n")[0], "no rows"),
        ("1,2\n3,4\n", "no row of headings"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        ("time," * 1001 + "\n1\n", "limit of 1,000 columns"),
        ("time\n" + "\n" * (table_rows.MAX_ROWS + 2000), "limit of 2,000,000 rows"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_a_table_that_cannot_be_trusted_names_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        table = read(content)
        table.quantity(table.need("pipe_length"), LENGTH)
        table.times()


@pytest.mark.parametrize(
    "first", ["$900/m2", "~900", "n/a", "#DIV/0!", "", "-", "USD/m2", "EUR 9/m2"]
)
def test_a_first_row_of_data_is_never_taken_for_units(first):
    table = parse_table(f"item,price\nexchangers,{first}\npipes,9 USD/kg\n", "t", ["item", "price"])
    assert table.need("item").cells == ["exchangers", "pipes"]


@pytest.mark.parametrize(
    "text",
    [
        "station,depth,count,temp,light\n,m,,deg C,0-5VDC\nA,20,3,26,4\n",
        "station,depth,temp\ncode,m,deg C\nA,20,26\n",
        "station,depth,count,temp,light\nunits,m,1,deg C,ppb\nA,20,3,26,NaN\n",
        "station   depth   count    temp   light\n              m           deg C\nA 20 3 26 4\n",
    ],
)
def test_a_row_of_units_may_have_blank_cells(text):
    table = parse_table(text, "t", ["depth", "temp"])
    assert (len(table), table.need("depth").units, table.need("temp").units) == (1, "m", "deg C")


@pytest.mark.parametrize(
    "text",
    [
        "Date Time (GMT-10:00),x\n03/31/24 04:30:00 AM,1",
        '"Date Time, GMT-10:00",x\n03/31/24 04:30:00 AM,1',
        "time [UTC+5:30],x\n2024-03-31 20:00,1",
        "time [dd/mm/yyyy UTC+9],x\n31/03/2024 23:30,1",
        "date,time (JST)\n2024-03-31,23:30",
        "time,x\n2024-03-31 23:30 JST,1",
        "time [UTC+9],x\n2024-03-31T23:30+09:00,1",
        "time [yyyy-mm-dd hh:mm],x\n2024-03-31 14:30,1",
    ],
)
def test_a_time_keeps_its_zone(text):
    assert str(parse_table(text, "t", ("time", "date_time")).times()[0]) == "2024-03-31T14:30:00"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time [UTC+9]\n2024-03-31T23:30Z", "another zone"),
        ("time [AST]\n2024-03-31 10:30", "offset"),
    ],
)
def test_a_zone_in_doubt_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_table(text, "t").times()


@pytest.mark.parametrize(
    "text",
    [
        "pipe_length [m]\n1.5\n40 ft",
        "pipe_length [m],unit\n1.5,m\n40,ft",
        "pipe_length,pipe length unit\n1.5,m\n40 m,ft",
        "pipe_length [m],n\nft,-\n1.5,1\n40,2",
    ],
)
def test_units_that_conflict_are_refused_even_where_a_bad_cell_is_not(text):
    table = parse_table(text, "t", WANTED)
    with pytest.raises(InputError, match="given as both"):
        table.quantity(table.need("pipe_length"), LENGTH, {})


def test_a_fill_value_is_a_fault_unless_the_column_comes_near_it():
    table, faults = parse_table("a [m],b [m]\n12,980\n999,999\n14,1010", "t"), {}
    assert table.quantity(table.need("b"), LENGTH).tolist() == [980, 999, 1010]
    table.quantity(table.need("a"), LENGTH, faults)
    assert list(faults) == [1] and "fill value" in faults[1]


def test_a_campbell_loggers_line_of_sampling_is_no_row():
    text = (
        '"TOA5","Rig"\n"TIMESTAMP","pipe_length"\n"TS","m"\n"","Avg"\n"2024-03-31 00:00:00",1.5\n'
    )
    table = read(text)
    assert (table.quantity(table.need("pipe_length"), LENGTH).tolist(), table.account()) == (
        [1.5],
        [],
    )


def test_rows_above_the_headings_and_at_the_foot_are_counted():
    (warning,) = read("2024-03-30,1.4,z\n" + CLEAN + "Total,1201.5,\n").account()
    assert "2 of 4 rows left out, and 2 used. Line 1: it is above the headings. Line 5" in warning


@pytest.mark.parametrize("cells", [(0, "1.500", "3.000"), ("1.500", "3.000")])
def test_points_that_may_mark_thousands_are_refused_between_tabs_and_in_a_sheet(cells):
    import openpyxl

    book, rows = openpyxl.Workbook(), [["pipe_length [m]", "n"], *([x, 7] for x in cells)]
    for row in rows:
        book.active.append(row)
    book.save("t.xlsx")
    tabbed = read("\n".join(f"{x}\t{n}" for x, n in rows))
    for table in (read_table(Path("t.xlsx"), WANTED), tabbed):
        with pytest.raises(InputError, match=r"could be 1500 or 1\.5"):
            table.quantity(table.need("pipe_length"), LENGTH)
