"""Tiles, tables and the routes over them, through `otec seabed`."""

import csv
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from ocean.made_seabed import (
    AT,
    CENTRE,
    EARTH,
    LENGTH_PER_DEPTH,
    RADIUS,
    SHORE,
    SLOPE,
    cone,
    from_centre,
    save_old_gmt,
    save_raster,
)
from rasterio import Affine
from scipy import ndimage

from otec_mdao.ocean.seabed.relief import Relief, read_relief
from otec_mdao.ocean.seabed.shore import read_shore


def lengths(otec, *arguments):
    routes = otec("seabed", *arguments, "--json").json["routes"]
    return {each["depth"]: each["length"] for each in routes}


def test_the_routes_down_a_cone_are_exact(otec):
    cone().to_netcdf("tile.nc")
    found = otec("seabed", "tile.nc", "--at", f"{SHORE[0] + 0.003},{SHORE[1]}", "--json").json
    assert not found["warnings"] and len(found["routes"]) == 9
    for each in found["routes"]:
        assert each["length"] == pytest.approx(each["depth"] * LENGTH_PER_DEPTH, rel=0.005, abs=1)
        reach = from_centre(each["latitude"], each["longitude"])
        assert reach == pytest.approx(RADIUS + each["depth"] / SLOPE, abs=3)
    table = read_shore(Path("tile.nc"), SHORE).lengths
    assert table[100:2000] == pytest.approx(np.arange(100, 2000) * LENGTH_PER_DEPTH, rel=0.005)


def test_the_routes_off_reunion_are_the_reference_s(shared):
    rows = list(csv.DictReader((shared / "seabed/routes.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 4
    for row in rows:
        position = float(row["shore_lat"]), float(row["shore_lon"])
        route = read_shore(shared / "seabed" / row["file"], position).route(float(row["depth_m"]))
        for method in ("rays", "dijkstra"):
            assert route.length == pytest.approx(1e3 * float(row[f"seabed_km_{method}"]), rel=0.03)


METRES = Affine(200, 0, 5e5, 0, -200, 8e6)
SAVERS = {
    "classic": lambda path, z: z.rename("z").to_netcdf(path, format="NETCDF3_CLASSIC"),
    "north first": lambda path, z: z[::-1].T.rename(lat="Latitude", lon="x").to_netcdf(path),
    "from 0 to 360": lambda path, z: z.assign_coords(lon=z.lon + 360).to_netcdf(path),
    "with a time": lambda path, z: z.expand_dims("time").to_netcdf(path),
    "packed": lambda path, z: z.to_netcdf(
        path, encoding={"elevation": {"dtype": "i2", "scale_factor": 0.125, "_FillValue": 32767}}
    ),
    "feet down": lambda path, z: (
        (z / -0.3048).rename("depth").assign_attrs(units="feet", positive="down").to_netcdf(path)
    ),
    "old GMT": save_old_gmt,
    "GeoTIFF": save_raster,
    "big-endian": lambda path, z: save_raster(path, z, endianness="big", bigtiff="yes"),
    "blocks": lambda path, z: save_raster(
        path, z, compress="zstd", tiled=True, blockxsize=48, blockysize=32, nodata=-9999
    ),
    "strips": lambda path, z: save_raster(path, z, compress="lzw", predictor=3, blockysize=7),
    "scaled": lambda path, z: save_raster(
        path, (8 * (z + 500)).round().astype("i2"), stated={"scales": [0.125], "offsets": [-500]}
    ),
    "band in fathoms": lambda path, z: save_raster(path, z / 1.8288, stated={"units": ["fathom"]}),
    "survey feet": lambda path, z: save_raster(path, z * 3937 / 1200, crs="EPSG:4269+6360"),
    "a datum of depths": lambda path, z: save_raster(path, -z, crs="EPSG:4326+5715"),
    "with uncertainty": lambda path, z: save_raster(path, z, z * 0 + 1),
    "uncertainty first": lambda path, z: save_raster(
        path, z * 0 + 1, z, stated={"descriptions": ["Depth uncertainty", "Depth"]}
    ),
    "ESRI ASCII": lambda path, z: save_raster(path, z, driver="AAIGrid", crs=None),
    "world file": lambda path, z: save_raster(path, z, profile="baseline", worldfile="yes"),
}


@pytest.mark.parametrize("name", SAVERS)
def test_every_layout_of_a_tile_gives_the_same_seabed(name):
    tile = cone()
    tile = tile + 300 * (tile.lon - CENTRE[1])  # so that a mirror image would show
    SAVERS[name](Path("tile"), tile.rename("elevation").assign_attrs(units="m"))
    relief = read_relief(Path("tile"), SHORE, 6e3)
    north, east = np.meshgrid(relief.latitude, relief.longitude, indexing="ij")
    right = SLOPE * (from_centre(north, east) - RADIUS) - 300 * (east - CENTRE[1])
    assert min(relief.depth.shape) > 50 and relief.depth == pytest.approx(right, abs=0.07)


def test_a_global_tile_is_read_across_its_seam():
    centre = (-17.0, 180.0)
    north, east = np.arange(-17.1, -16.9, 1 / 240), np.linspace(-180, 180, 86401)
    height = SLOPE * (RADIUS - from_centre(north[:, None], east, centre))
    tile = xr.DataArray(height.clip(-4000).astype("f4"), {"lat": north, "lon": east}, name="z")
    tile.to_netcdf("globe.nc")
    route = read_shore(Path("globe.nc"), (SHORE[0], 179.999)).route(1000)
    assert route.length == pytest.approx(1000 * LENGTH_PER_DEPTH, rel=0.005)


def test_a_closed_pit_is_no_open_water():
    tile = cone()
    pit = from_centre(
        tile.lat.values[:, None], tile.lon.values, (SHORE[0] + 0.01, CENTRE[1] + 0.015)
    )
    tile.where(pit > 500, -1500).to_netcdf("tile.nc")
    route = read_shore(Path("tile.nc"), SHORE).route(1000)
    assert route.length == pytest.approx(1000 * LENGTH_PER_DEPTH, rel=0.005)


def test_open_water_is_what_connects_to_the_edge():
    depth = 5000 * ndimage.gaussian_filter(np.random.default_rng(3).normal(size=(60, 70)), 1.5)
    found = Relief("", np.arange(60.0), np.arange(70.0), depth).open_depth
    for level in np.linspace(-500, 1500, 9):
        regions = ndimage.label(depth >= level)[0]
        edge = np.r_[regions[0], regions[-1], regions[:, 0], regions[:, -1]]
        assert np.array_equal(found >= level, np.isin(regions, edge[edge > 0]))


def test_a_route_goes_round_an_island_and_the_steep_side_ranks_first(otec):
    tile = cone()
    # The sea is ten times as shallow, except to the south.
    tile.where((tile > 0) | (tile.lat < CENTRE[0] - 0.02), tile / 10).to_netcdf("tile.nc")
    outcome = otec("seabed", "tile.nc", "--at", AT)
    assert outcome.status == 2 and "no open water 1000 m deep" in outcome.err
    assert "land at -17.0" in outcome.err
    landings = otec("seabed", "tile.nc", "--json").json["landings"]
    assert landings[0]["latitude"] < CENTRE[0] - 0.015
    assert landings[0]["length"] == pytest.approx(1000 * LENGTH_PER_DEPTH, rel=0.01)
    assert sorted(landings, key=lambda each: each["length"]) == landings
    last = landings[-1]
    again = lengths(otec, "tile.nc", "--at", f"{last['latitude']},{last['longitude']}")
    assert again[1000] == pytest.approx(last["length"], rel=0.01)


@pytest.mark.parametrize(
    ("save", "at", "said"),
    [
        (lambda: cone().to_netcdf("t"), "-17,-150", "on land, 4.0 km from the shore"),
        (lambda: cone().to_netcdf("t"), "-16.9,-150", "at sea"),
        (lambda: cone().to_netcdf("t"), "-16.96,150", "sign looks wrong: -16.96,-150"),
        (lambda: cone(centre=(-21, 55)).to_netcdf("t"), "55,-21", "look swapped: -21,55"),
        (lambda: cone(120).to_netcdf("t"), AT, "120 arc-seconds, too coarse"),
        (lambda: cone().rename("depth").to_netcdf("t"), AT, "attribute `positive`"),
        (lambda: save_raster("t", -cone()), AT, "depths as positive numbers"),
        (lambda: cone().rename("sst").to_netcdf("t"), AT, "no elevation or depth"),
        (lambda: cone().assign_attrs(units="degC").to_netcdf("t"), AT, "not a unit of length"),
        (lambda: cone().clip(max=-1).to_netcdf("t"), AT, "no shore"),
        (lambda: (cone() * np.nan).to_netcdf("t"), AT, "no values"),
        (lambda: cone().assign_coords(lon=np.arange(121) * 1e3).to_netcdf("t"), AT, "EPSG:4326"),
        (lambda: save_raster("t", cone(), grid=METRES, crs=None), AT, "no projection is stated"),
        (lambda: save_raster("t", cone(), grid=METRES, crs="EPSG:2230"), AT, "whether its heights"),
        (
            lambda: save_raster("t", cone(), crs="EPSG:4326+5703", stated={"units": ["ft"]}),
            AT,
            "in ft by its band",
        ),
        (lambda: save_raster("t", cone() * 3.3), AT, "unit or its scale seems wrong"),
        (lambda: save_raster("t", cone().clip(0, 255).astype("u1")), AT, "a picture"),
        (lambda: Path("t").write_text("<html>Not found</html>"), AT, "GeoTIFF"),
        (lambda: Path("t").write_text("distance [m],depth [m]\n0,0\n900,600"), AT, "down to 600 m"),
        (lambda: Path("t").write_text("distance,depth\n0,0\n900,1600"), AT, "needs a unit"),
        (lambda: Path("t").write_text("ncols 2\nnrows 2", "utf-8-sig"), AT, "byte-order mark"),
        (lambda: None, AT, "t"),
    ],
)
def test_what_cannot_give_a_route_says_why(otec, save, at, said):
    save()
    outcome = otec("seabed", "t", "--at", at)
    assert outcome.status == 2 and said in outcome.err


@pytest.mark.parametrize("name", ["classic", "north first", "GeoTIFF", "blocks", "ESRI ASCII"])
@pytest.mark.parametrize("kept", [0.001, 0.6, 0.99])
def test_a_cut_off_tile_is_refused(otec, name, kept):
    SAVERS[name](Path("t"), cone())
    content = Path("t").read_bytes()
    Path("t").write_bytes(content[: int(kept * len(content))])
    outcome = otec("seabed", "t", "--at", AT)
    assert outcome.status == 2 and "truncated" in outcome.err and outcome.err.count("\n") == 1


def test_a_coarse_or_tightly_cropped_tile_warns(otec):
    cone(45).to_netcdf("coarse.nc")
    assert "45 arc-seconds" in otec("seabed", "coarse.nc", "--at", AT).err
    cone().sel(lat=slice(None, SHORE[0] + np.degrees(2500 / EARTH))).to_netcdf("cropped.nc")
    assert "may not be the shortest" in otec("seabed", "cropped.nc", "--at", AT).err


@pytest.mark.parametrize(
    "text",
    [
        "distance [m],depth [m]\n0,0\n400,300\n1000,1100\n",
        "Survey\n\nDistance (km);Depth (m)\n1,0;-1100\n0,4;-300\n;\n0;0\n",
        "elevation [m]\tdistance [m]\n0\t0\n-300\t400\n-1100\t1000\n-900\t2000\n",
    ],
)
def test_a_table_gives_the_length_along_its_slopes(otec, text):
    Path("section.csv").write_text(text)
    found = lengths(otec, "section.csv")
    assert [found[100], found[1000]] == pytest.approx([500 / 3, 500 + 875])


def test_a_hollow_in_a_table_is_passed(otec):
    rows = "0,0\n900,1200\n1200,800\n1500,1200\n1800,1600"
    Path("section.csv").write_text(f"distance [m],depth [m]\n{rows}")
    found = lengths(otec, "section.csv")
    assert [found[600], found[1000]] == pytest.approx([750, 1500 + 500 + 250])
