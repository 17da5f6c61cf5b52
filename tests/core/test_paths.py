"""Windows' paths, as far as they can be tried elsewhere."""

import contextlib
import sqlite3
from pathlib import Path, PureWindowsPath

import netCDF4
import pytest

from otec_mdao.core import paths


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"C:\a b\cases.sql", "file:///C:/a%20b/cases.sql"),
        (r"\\server\share\cases.sql", "file:////server/share/cases.sql"),
    ],
)
def test_a_windows_path_has_no_host_in_its_address(path, uri):
    assert paths.database_uri(PureWindowsPath(path)) == uri


def test_sqlite_opens_an_address_that_starts_like_a_network_path():
    path = Path("é ?#%.sql").resolve()
    with contextlib.closing(sqlite3.connect(path)) as made:
        made.execute("CREATE TABLE ours (x)")
    uri = paths.database_uri(Path(f"/{path}"))
    assert uri.startswith("file:////")
    with contextlib.closing(sqlite3.connect(f"{uri}?mode=ro", uri=True)) as opened:
        assert opened.execute("SELECT name FROM sqlite_master").fetchall() == [("ours",)]


def test_netcdf_is_never_given_an_accent_on_windows(monkeypatch):
    real = netCDF4.Dataset

    def as_on_windows(name, *arguments, **keywords):
        if not str(name).isascii():
            raise FileNotFoundError(name)
        return real(name, *arguments, **keywords)

    monkeypatch.setattr(netCDF4, "Dataset", as_on_windows)
    monkeypatch.setattr(paths, "_IS_WINDOWS", True)
    Path("Réunion").mkdir()
    with paths.netcdf_dataset(Path("Réunion/results.nc"), "w") as file:
        file.createVariable("x", "f8")[...] = 7
    with paths.netcdf_dataset(Path("Réunion/results.nc").rename("Réunion/été.nc")) as file:
        assert file["x"][...] == 7
