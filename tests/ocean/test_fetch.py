"""`otec fetch`, against servers on the loopback interface that these tests start."""

import contextlib
import http.server
import importlib.util
import shlex
import socket
import threading
import time
from email.utils import formatdate
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest
import xarray as xr

from otec_mdao.ocean.download import transport

NORTH, EAST = np.arange(-21, -15, 0.05), np.arange(0, 360, 0.05)


def height(north, east):
    return -2000 + 100 * (north + 18) + 500 * np.sin(np.radians(40 * east))


def datasets():
    north = ("latitude", NORTH, {"units": "degrees_north"})
    east = {"units": "degrees_east"}
    grids = {}
    for name, axis in (("from_0", EAST), ("from_180", EAST - 180)):
        z = height(NORTH[:, None], axis).astype("f4")
        z[:, np.abs(axis - 30) < 2] = 300
        grids[name] = xr.Dataset(
            {"z": (("latitude", "longitude"), z, {"units": "m"})},
            {"latitude": north, "longitude": ("longitude", axis, east)},
        )
    depth = np.array([0, 20, 100, 500, 1000, 1500.0])
    water = np.array([27, 26.5, 22, 8, 4.5, 3.0])[:, None, None] + np.zeros((24, 1, len(NORTH), 9))
    water[..., 5:] = np.nan
    grids["sea"] = xr.Dataset(
        {
            "water_temp": (
                ("time", "depth", "latitude", "longitude"),
                water,
                {"units": "degree_C", "standard_name": "sea_water_potential_temperature"},
            )
        },
        {
            "time": np.arange("2020-01", "2022-01", dtype="M8[M]").astype("M8[ns]"),
            "depth": ("depth", depth, {"units": "m", "positive": "down"}),
            "latitude": north,
            "longitude": ("longitude", 208 + np.arange(9) / 2, east),
        },
    )
    return grids


@pytest.fixture(autouse=True)
def _straight_to_loopback(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(transport, "BACKOFF", 0.0)


@pytest.fixture(scope="module")
def erddap(need):
    need(importlib.util.find_spec("xpublish_erddap"), "xpublish-erddap")
    import uvicorn
    import xpublish
    from xpublish_erddap import ErddapPlugin

    app = xpublish.Rest(datasets(), plugins={"erddap": ErddapPlugin(max_response_mb=1)}).app
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, log_level="critical"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        while thread.is_alive() and not server.started:
            time.sleep(0.01)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/erddap"
        server.should_exit = True
        thread.join()


@contextlib.contextmanager
def replaying(*replies):
    """A server that gives each (status, body, headers) in turn, and the last from then on."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            status, body, headers = replies[min(len(asked), len(replies) - 1)]
            asked.append(self.path)
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/erddap", asked
        server.shutdown()


@pytest.fixture(scope="module")
def floats():
    """One profile, as a table of rows in netCDF."""
    pressure = np.array([5, 20, 50, 100, 200, 400, 600, 800, 1000, 1200.0])
    columns = {
        "pres": (pressure, "decibar"),
        "temp": (np.array([27, 27, 26, 23, 17, 9, 6.5, 5.2, 4.4, 3.8]), "degree_Celsius"),
        "psal": (np.full(10, 35.0), "PSU"),
        "latitude": (np.full(10, 13.4), "degrees_north"),
        "longitude": (np.full(10, 144.5), "degrees_east"),
        "time": (np.full(10, 1.7e9), "seconds since 1970-01-01T00:00:00Z"),
    }
    table = xr.Dataset({k: ("row", v, {"units": units}) for k, (v, units) in columns.items()})
    return bytes(table.to_netcdf(engine="scipy"))


@pytest.mark.parametrize("dataset", ["from_0", "from_180"])
@pytest.mark.parametrize("east", [-149.5, 179.9, 0.1])
def test_a_tile_comes_back_exactly_on_either_side_of_a_seam(otec, erddap, dataset, east):
    options = ("--server", erddap, "--dataset", dataset, "--json")
    saved = otec("fetch", "bathymetry", "--at", f"-17.5,{east}", *options).json["file"]
    assert [each.name for each in Path().iterdir()] == [saved]
    tile = xr.load_dataset(saved)
    offsets = (tile.longitude.values - east + 180) % 360 - 180
    assert np.diff(tile.longitude) == pytest.approx(0.05)
    assert offsets[[0, -1]] == pytest.approx([-0.5, 0.5], abs=0.03)
    assert tile.z.values == pytest.approx(height(tile.latitude, tile.longitude).values, abs=1e-3)


def test_a_grid_is_cut_to_its_dates_and_read_as_a_site(otec, erddap):
    fetch = ("fetch", "grid", "--at", "-17.5,-151", "--server", erddap, "--dataset", "sea")
    assert otec(*fetch).status == 0
    assert xr.load_dataset("grid.nc").time.dt.year.values.tolist() == [2021] * 12
    site = otec("site", "grid.nc", "--at", "-17.5,-151", "--json")
    assert [site[f"site.{each}_temperature"] for each in ("warm", "cold")] == pytest.approx(
        [26.5, 4.5]
    )
    before = Path("grid.nc").read_bytes()
    assert "never overwritten" in otec(*fetch).err and Path("grid.nc").read_bytes() == before
    assert otec(*fetch, "--start", "2020-03", "--end", "2020-04", "--out", "two.nc").status == 0
    assert xr.load_dataset("two.nc").time.dt.month.values.tolist() == [3, 4]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("grid --dataset sea --at 17.5,-151", "latitudes run from -21"),
        ("grid --dataset sea --at -17.5,-148.2", "Is it on land?"),
        ("grid --dataset sea --at -17.5,-151 --start 2030", "runs from 2020-01-01"),
        ("grid --dataset sea --at -17.5,-151 --variable temp", "Did you mean water_temp?"),
        ("grid --dataset see --at -17.5,-151", "answered 404"),
        ("grid --dataset sea --at -17.5,-151 --radius 900km --start 2020", "a smaller --radius"),
        ("grid --at -17.5,-151", "needs --dataset"),
        ("bathymetry --dataset from_0 --at -17.5,30", "only land"),
        ("bathymetry --dataset from_0 --at -17.5,0 --out no/such.nc", "cannot write"),
        ("bathymetry --at 144.6,13.4", "latitude"),
        ("bathy --at -17.5,0", "Did you mean bathymetry?"),
    ],
)
def test_a_request_that_cannot_be_met_says_why_and_leaves_nothing(otec, erddap, options, said):
    outcome = otec("fetch", *options.split(), "--server", erddap)
    assert outcome.status == 2 and said in outcome.err
    assert not list(Path().iterdir())


def test_argo_is_asked_for_a_box_and_tried_again_when_busy_or_cut_off(otec, floats):
    whole = {"Content-Length": len(floats)}
    replies = (429, b"", {"Retry-After": "0"}), (200, floats[:-40], whole), (200, floats, whole)
    with replaying(*replies) as (server, asked):
        dates = ("--start", "2023", "--end", "2023")
        outcome = otec("fetch", "argo", "--at", "13.4,144.6", *dates, "--server", server)
    assert outcome.status == 0 and outcome.err.count("Trying again") == 2
    assert Path("argo.nc").read_bytes() == floats
    assert not set('<>"[] ') & set(asked[0])
    # 100 km is 0.8993 degrees of latitude, and 0.9245 of longitude there.
    wanted = {"latitude>=12.5007", "longitude<=145.5245", "time<=2023-12-31T23:59:59Z"}
    assert wanted <= set(unquote(asked[0]).split("&"))


def test_a_wait_that_is_given_as_a_date_is_kept(otec, floats, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    later = {"Retry-After": formatdate(time.time() + 100, usegmt=True)}
    with replaying((503, b"", later), (200, floats, {})) as (server, _):
        assert otec("fetch", "argo", "--at", "13.4,144.6", "--server", server).status == 0
    assert waits == [pytest.approx(90, abs=10)]


def test_a_server_that_is_gone_is_named(otec):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        server = f"http://127.0.0.1:{unused.getsockname()[1]}"
        outcome = otec("fetch", "argo", "--at", "13.4,144.6", "--server", server)
    assert outcome.status == 2 and outcome.err.count("Trying again") == 3
    assert "could not be reached" in outcome.err and "refused" in outcome.err


def test_a_real_reply_of_argo_s_server_is_accepted(otec, shared):
    body = (shared / "ocean/erddap_argo_tabledap.nc").read_bytes()
    with replaying((200, body, {})) as (server, _):
        assert otec("fetch", "argo", "--at", "19.5,-59.7", "--server", server).status == 0
    assert Path("argo.nc").read_bytes() == body


NO_ROWS = b'Error {\n code=404;\n message="Not Found: Your query produced no matching results.";\n}'


@pytest.mark.parametrize(
    ("status", "body", "headers", "said"),
    [
        (200, b"", {}, "empty reply"),
        (200, b"\n<!DOCTYPE html><p>Sign in", {}, "web page"),
        (200, b"Service moved", {}, "does not open as netCDF"),
        (200, slice(-40), {}, "truncated"),
        (200, slice(-40), {"Content-Length": 99_999}, "cut its reply off"),
        (200, b"ff\r\nCDF", {"Transfer-Encoding": "chunked"}, "cut its reply off"),
        (200, b"CDF", {"Content-Length": 10**10}, "over the limit"),
        (404, NO_ROWS, {}, "larger --radius"),
        (503, b"<html>down</html>", {}, "answered 503"),
        (429, b"", {"Retry-After": "86400"}, "asks for a long wait"),
        (503, b"", {"Retry-After": formatdate(time.time() + 86400)}, "asks for a long wait"),
        (503, b"", {"Retry-After": "soon"}, "answered 503"),
        (302, b"", {"Location": "file:///argo.nc"}, "could not be reached"),
    ],
)
def test_a_bad_reply_leaves_no_file(otec, floats, status, body, headers, said):
    body = floats[body] if isinstance(body, slice) else body
    with replaying((status, body, headers)) as (server, _):
        outcome = otec("fetch", "argo", "--at", "13.4,144.6", "--server", server)
    assert outcome.status == 2 and said in outcome.err and ".fetching" not in outcome.err
    assert not list(Path().iterdir())


def test_copernicus_gets_a_command_in_which_text_stays_text(otec):
    with replaying((500, b"", {})) as (server, asked):
        options = ("--at", "13.4,144.6", "--out", "a b;c.nc", "--start", "2020", "--server", server)
        words = shlex.split(otec("fetch", "copernicus", *options, "--json").json["command"])
    given = dict(zip(words[2::2], words[3::2], strict=True))
    assert words[:2] == ["copernicusmarine", "subset"] and not asked
    assert given["--output-filename"] == "a b;c.nc"
    assert given["--start-datetime"] == "2020-01-01T00:00:00"
    assert float(given["--minimum-latitude"]) == pytest.approx(13.4 - 25 / 111.2, abs=1e-3)
