"""What a map says of faults in its sites."""

from pathlib import Path

import numpy as np
from ocean.made_sea import DEPTH, celsius, netcdf

from otec_mdao import load_case
from otec_mdao.studies.maps.sites import Limits, open_sites


def test_a_coordinate_that_cannot_be_read_is_named():
    Path("sites.csv").write_text(
        "latitude,longitude [degrees_west],warm_temperature [degC],cold_temperature [degC]\n"
        "19.7,156.1,26,4\n17 30 S,150 E,26,4\n19.7,156.1-,26,4\n,,26,4\n"
    )
    with open_sites(load_case(), Path("sites.csv"), Limits()) as sites:
        np.testing.assert_allclose(
            sites.position, [[19.7, -17.5, 19.7, np.nan], [-156.1, 150, np.nan, np.nan]]
        )
        (warning,) = sites.case.warnings
    assert "sites.csv:4: longitude '156.1-' is not in degrees" in warning


def test_a_grids_implausible_salinity_reaches_the_maps_warnings():
    path = netcdf(
        {
            "depth": ("depth", DEPTH, {"units": "m"}),
            "lat": ("lat", [19.5], {}),
            "lon": ("lon", [-156.5], {}),
            "temp": ("depth lat lon", celsius(DEPTH)[:, None, None], {"units": "degC"}),
            "so": ("depth lat lon", np.full((len(DEPTH), 1, 1), 0.035), {}),
        }
    )
    with open_sites(load_case(), path, Limits()) as sites:
        assert len(list(sites.chunks)) == 1
        assert any("salinities are missing or implausible" in each for each in sites.case.warnings)
