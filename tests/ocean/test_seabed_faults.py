"""Projected tiles, and values that no seabed has, in tiles and in sections."""

import http.server
import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import rasterio
import xarray as xr
from ocean.made_seabed import (
    LENGTH_PER_DEPTH,
    SHORE,
    cone,
    projected_cone,
    save_raster,
)

from otec_mdao.core.errors import InputError
from otec_mdao.ocean.atlas.geography import seabed_depth
from otec_mdao.ocean.seabed.relief import read_relief
from otec_mdao.ocean.seabed.shore import read_shore

EXACT = 1000 * LENGTH_PER_DEPTH
ROW = 80
"""Of the cone, 160 m deep off its northern shore."""


def route(name, position=SHORE):
    """The length to 1,000 m, and the warnings."""
    shore = read_shore(Path(name).resolve(), position)
    return shore.route(1000).length, " ".join(shore.warnings)


@pytest.mark.parametrize(
    ("crs", "driver", "east"),
    [
        ("EPSG:32706", "GTiff", -150),
        ("EPSG:32706", "AAIGrid", -150),
        ("EPSG:3857", "GTiff", -150),
        ("EPSG:32760", "GTiff", 179.99),
    ],
)
def test_a_projected_tile_gives_the_cone_s_routes(crs, driver, east):
    heights, grid = projected_cone(crs, centre=(-17, east))
    save_raster("tile.x", heights, grid=grid, crs=crs, driver=driver)
    assert route("tile.x", (SHORE[0], east)) == (pytest.approx(EXACT, rel=0.003), "")


def test_a_fill_value_is_found_before_a_projected_tile_is_resampled():
    heights, grid = projected_cone("EPSG:32706")
    heights[94] = -9999
    save_raster("tile.tif", heights, grid=grid, crs="EPSG:32706")
    length, said = route("tile.tif")
    assert length == pytest.approx(EXACT, rel=0.003) and "130 cells of the fill value" in said


@pytest.mark.parametrize("inside", [True, False])
def test_a_mask_hides_what_lies_under_it(inside):
    tile = cone()
    hidden = (tile.lon < -150.01) & (tile < 0)
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=inside):
        save_raster("tile.tif", tile.where(~hidden, tile * 2), mask=(~hidden).T)
    assert Path("tile.tif.msk").exists() != inside
    assert route("tile.tif") == (pytest.approx(EXACT, rel=0.003), "")


@pytest.mark.parametrize(
    "save",
    [
        lambda z: save_raster("t", z.where(z < 0, -9999), nodata=-9999),
        lambda z: save_raster("t", z.where(z < 0, -32768)),
        lambda z: save_raster("t", -z.where(z < 0), stated={"descriptions": ["depth"]}),
        lambda z: (-z).where(z < 0, -9999).rename("depth").to_netcdf("t"),
        lambda z: z.where((z < 0) & (z > -2000)).to_netcdf("t"),
    ],
)
def test_a_tile_of_the_sea_alone_has_a_shore(save):
    save(cone())
    length, said = route("t")
    assert length == pytest.approx(EXACT, rel=0.003) and "no heights for land" in said


def test_a_gap_in_a_level_shelf_is_no_island():
    tile = cone()
    tile.clip(max=-60).where(tile < 300).to_netcdf("t")
    with pytest.raises(InputError, match="no shore"):
        route("t")


DAMAGE = {
    "a seam of one number": (np.s_[ROW], lambda z: -8566),
    "a seam of a likely number": (np.s_[ROW : ROW + 3], lambda z: -1200),
    "a seam in feet": (np.s_[ROW + 3], lambda z: z / 0.3048),
    "a seam on another datum": (np.s_[ROW + 10], lambda z: z - 200),
    "a seam of zeros": (np.s_[ROW + 8], lambda z: 0),
    "a seam of the wrong sign": (np.s_[ROW + 5 : ROW + 7], lambda z: -z),
    "a spike": (np.s_[ROW + 2, 60], lambda z: -1500),
    "a block of -9999": (np.s_[ROW:, :58], lambda z: -9999),
    "a block of -999": (np.s_[ROW:, :58], lambda z: -999),
    "a block of 9999": (np.s_[ROW:, :58], lambda z: 9999),
    "a block of the least float": (np.s_[ROW:, :58], lambda z: -3.4e38),
    "a block that is too deep": (np.s_[ROW:, :58], lambda z: z - 2000),
}


@pytest.mark.parametrize("name", DAMAGE)
@pytest.mark.parametrize("save", [xr.DataArray.to_netcdf, lambda z, path: save_raster(path, z)])
def test_values_that_no_seabed_has_are_left_out(name, save):
    tile, (cells, change) = cone(), DAMAGE[name]
    tile.values[cells] = change(tile.values[cells])
    save(tile, "t")
    length, said = route("t")
    assert length == pytest.approx(EXACT, rel=0.005) and "Left out" in said


def test_an_atoll_s_wall_and_a_level_plain_are_kept():
    tile = cone(15)
    (5 * tile).clip(-4000, 0).to_netcdf("t")
    assert not read_relief(Path("t"), SHORE, 45e3).warnings


def test_a_tile_in_feet_that_does_not_say_so_is_refused():
    tile = cone(15, 0.3, (19.7, -156.0))
    tile.values = -seabed_depth(*np.meshgrid(tile.lat, tile.lon, indexing="ij")).clip(max=3400)
    save_raster("metres.tif", tile)
    read_relief(Path("metres.tif"), None, 0)
    save_raster("feet.tif", tile / 0.3048)
    with pytest.raises(InputError, match="seems to be in feet"):
        read_relief(Path("feet.tif"), None, 0)


@pytest.fixture
def server(monkeypatch):
    """The address of a server on the loopback interface, and the requests that it gets."""
    monkeypatch.setenv("no_proxy", "*")
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}", asked
        running.shutdown()


def python(code, **settings):
    """What another process prints. In this one, GDAL would keep the server from answering."""
    options = {"env": os.environ | settings, "text": True, "timeout": 100}
    return subprocess.check_output([sys.executable, "-c", code], **options)


def linked(address):
    """A virtual raster that GDAL fetches as soon as it opens it."""
    return (
        '<VRTDataset rasterXSize="121" rasterYSize="121" subClass="VRTWarpedDataset">'
        '<VRTRasterBand dataType="Byte" band="1" subClass="VRTWarpedRasterBand"/><GDALWarpOptions>'
        f"<SourceDataset>/vsicurl/{address}/a.tif</SourceDataset></GDALWarpOptions></VRTDataset>"
    )


READ_ALL = """
import contextlib, pathlib
from otec_mdao.core.errors import InputError
from otec_mdao.ocean.seabed.relief import read_relief
for path in sorted(pathlib.Path().glob("*.tif")):
    with contextlib.suppress(InputError):
        print(read_relief(path, None, 0).source)
"""


def test_a_tile_reaches_no_address_that_it_names(server):
    address, asked = server
    overviews = (
        f'<Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">/vsicurl/{address}/a.tif</MDI>'
    )
    beside = {
        "": linked(address),
        ".msk": linked(address),
        ".ovr": linked(address),
        ".aux": f"EHFA_HEADER_TAG {linked(address)}",
        ".aux.xml": f"<PAMDataset>{overviews}</Metadata></PAMDataset>",
    }
    for driver in ("GTiff", "AAIGrid"):
        for number, (end, text) in enumerate(beside.items()):
            save_raster(f"{driver}{number}.tif", cone(), driver=driver)
            Path(f"{driver}{number}.tif{end}").write_text(text)
    save_raster("tagged.tif", cone())
    with rasterio.open("tagged.tif", "r+") as file:
        file.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=f"/vsicurl/{address}/a.tif")
    heights, grid = projected_cone("EPSG:32706")
    crs = f"+proj=utm +zone=6 +south +ellps=WGS84 +nadgrids={address}/shift.tif"
    save_raster("shifted.tif", heights, grid=grid, crs=crs)
    settings = {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": address}
    read = python(READ_ALL, **settings).split()
    harmless = [f"{driver}{n}.tif" for driver in ("AAIGrid", "GTiff") for n in (2, 3, 4)]
    assert read == [*harmless, "shifted.tif"] and not asked
    # GDAL does go there when it is left to itself.
    python("import rasterio; rasterio.open('GTiff2.tif').overviews(1)", GDAL_HTTP_MAX_RETRY="0")
    assert asked


@pytest.mark.parametrize("prefix", ["", "/vsicurl/", "zip+"])
def test_an_address_is_no_tile(otec, server, prefix):
    address, asked = server
    assert otec("seabed", f"{prefix}{address}/a.tif").status == 2 and not asked


CLEAN = "0,0 0.3,30 1.0,350 2.0,720 3.0,980 4.5,1250"


def section(rows, heading="distance [km],depth [m]"):
    Path("section.csv").write_text("\n".join([heading, *rows.split()]))
    return route("section.csv", None)


def test_a_section_from_the_sea_is_read_from_the_shore():
    legs = np.hypot([300, 700, 1000, 1000, 1500 * 20 / 270], [30, 320, 370, 260, 20])
    length, warnings = section("0,1250 1.5,980 2.5,720 3.5,350 4.2,30 4.5,0")
    assert length == pytest.approx(legs.sum()) and "read from its far end" in warnings


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (CLEAN + " 1.2,9999", ":8: depth 9999 is a fill value"),
        (CLEAN + " 40,-9999.9", ":8: depth -9999.9 is a fill value"),
        (CLEAN.replace("350", "3500"), ":4: a depth of 3500 m between 30 and 720 m"),
        (CLEAN.replace("350", "1350"), ":4: a depth of 1350 m"),
        (CLEAN.replace("720", "72"), ":5: a depth of 72 m"),
        (CLEAN.replace("720", "-720"), ":5: a depth of 0 m"),
        (CLEAN.replace("980", "0"), ":6: a depth of 0 m"),
        (CLEAN.replace("1250", "4250"), ":7: the depth goes from 980 to 4250 m"),
        (CLEAN.replace("4.5", "0.45"), ":7: a depth of 1250 m"),
        (" ".join(f"{x / 1e4},{x * 25}" for x in range(50)), "units of both columns"),
        ("0,600 2,1200", "no seabed is so steep"),
        ("0,1250 1.5,980 4.2,30", "Give each distance from the shore"),
        ("1,1250 2.5,980 5.5,0", "Give each distance from the shore"),
    ],
)
def test_a_section_that_no_seabed_has_is_refused_by_its_row(rows, said):
    with pytest.raises(InputError, match=said):
        section(rows)


def test_a_tile_is_read_again_when_a_file_beside_it_changes():
    heights, grid = projected_cone("EPSG:32706")
    save_raster("tile.asc", heights, grid=grid, crs="EPSG:32706", driver="AAIGrid")
    assert route("tile.asc")[0] == pytest.approx(EXACT, rel=0.003)
    Path("tile.prj").unlink()
    with pytest.raises(InputError, match="no projection is stated"):
        route("tile.asc")
