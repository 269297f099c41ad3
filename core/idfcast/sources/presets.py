"""The published ensembles, by name. To add one, list it here."""

import os
from dataclasses import dataclass

DEFAULT_PRESET = "candcs-u6"

_PAVICS = "https://pavics.ouranos.ca/twitcher/ows/proxy/thredds"
_CANDCS = (
    f"{_PAVICS}/dodsC/datasets/simulations/bias_adjusted/cmip6/climatedata_ca/"
    "CanDCS-{0}/ensemble_members/timeseries/annual_CanDCS-{0}_climindices_ensemble_members.ncml"
)
_CANDCS_CREDIT = "Pacific Climate Impacts Consortium and ECCC, from ClimateData.ca through Ouranos's PAVICS"
_CMIP_CREDIT = "The World Climate Research Programme's {0} and its modelling groups"
_CMIP_TERMS = "{0} terms of use"


@dataclass(frozen=True)
class Preset:
    """`layout` is a key of `catalogues.LAYOUTS`. A `flawed` catalogue lists damaged stores, which are passed over."""

    title: str
    licence: str
    credit: str
    address: str | None
    downscaled: bool
    layout: str = "any"
    flawed: bool = False


PRESETS = {
    "candcs-u6": Preset(
        "CanDCS-U6: CMIP6, bias-corrected with BCCAQv2",
        "ClimateData.ca's terms, and CMIP6 terms of use",
        _CANDCS_CREDIT,
        _CANDCS.format("U6"),
        downscaled=True,
    ),
    "candcs-m6": Preset(
        "CanDCS-M6: CMIP6, bias-corrected with MBCn",
        "ClimateData.ca's terms, and CMIP6 terms of use",
        _CANDCS_CREDIT,
        _CANDCS.format("M6"),
        downscaled=True,
    ),
    "bccaqv2": Preset(
        "BCCAQv2: CMIP5, bias-corrected",
        "PCIC's terms, and CMIP5 terms of use",
        "Pacific Climate Impacts Consortium, through Ouranos's PAVICS",
        f"{_PAVICS}/catalog/birdhouse/disk2/pcic/BCCAQv2/catalog.xml",
        downscaled=True,
    ),
    "cmip6": Preset(
        "CMIP6, raw",
        _CMIP_TERMS.format("CMIP6"),
        f"{_CMIP_CREDIT.format('CMIP6')}, through Pangeo",
        "s3://cmip6-pds/pangeo-cmip6.csv",
        downscaled=False,
        flawed=True,
    ),
    "cmip5": Preset("CMIP5, raw", _CMIP_TERMS.format("CMIP5"), _CMIP_CREDIT.format("CMIP5"), None, downscaled=False),
    "nex-gddp-cmip6": Preset(
        "NEX-GDDP-CMIP6: CMIP6, bias-corrected with BCSD",
        "NASA's terms, and CMIP6 terms of use",
        "NASA Earth Exchange",
        "s3://nex-gddp-cmip6/NEX-GDDP-CMIP6/",
        downscaled=True,
        layout="nex",
    ),
}


def preset_address(name: str) -> str | None:
    return os.environ.get(f"IDFCAST_SOURCE_{name.upper().replace('-', '_')}") or PRESETS[name].address
