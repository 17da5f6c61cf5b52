import csv
from importlib.resources import files


def test_validate_otex_holds_for_every_row(otec):
    outcome = otec("validate", "otex", "--json")
    checks = outcome.json["checks"]
    for column in ("net_at_plant_MW", "capex_MUSD", "lcoe_USct_kWh"):
        cells = [each for each in checks if each["quantity"].endswith(column)]
        assert len(cells) == 12
        assert all(abs(each["ours"] / each["published"] - 1) < 1e-3 for each in cells)
    assert all(each["holds"] or each["reason"] for each in checks)
    assert "agreement between programs" in outcome.json["notes"][0]


def test_our_copy_of_the_figures_is_the_reference(shared):
    text = files("otec_mdao.validation").joinpath("data/otex.csv").read_text(encoding="utf-8")
    ours = list(csv.DictReader(line for line in text.splitlines() if line[0] != "#"))
    with (shared / "data/otex_results.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["mode"] == "fixed_3K_3K"]
    assert ours == [{name: row[name] for name in ours[0]} for row in rows]
