import csv


def test_every_cell_holds_but_those_of_the_four_unphysical_tables(otec):
    checks = otec("validate", "eldessouky", "--json").json["checks"]
    assert sum(each["holds"] is True for each in checks) == 260
    others = [each for each in checks if each["holds"] is not True]
    assert {each["quantity"].split()[0] for each in others} == {"A.17", "B.5", "C.1", "C.2"}
    assert all(each["holds"] is None and each["reason"] for each in others)


def test_the_cells_and_tolerances_are_those_of_the_reference_data(otec, shared):
    checks = otec("validate", "eldessouky", "--json").json["checks"]
    with open(shared / "data" / "eldessouky_points.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row, check in zip(rows, checks, strict=True):
        assert check["published"] == float(row["printed_value"])
        if row["form"] != "book_only":
            assert abs(check["ours"] - check["published"]) <= float(row["tol_abs_same_unit"]), row
