"""The commands about one depth: its design storm, its rarity and its risk."""

from idfcast import library
from idfcast.cli.parsing import Commands
from idfcast.cli.questions import add_future_options, add_question
from idfcast.service import risks, storms
from idfcast.storms import SHAPES

_DURATION = "such as 90 or 6h"


def add_commands(commands: Commands) -> None:
    storm = add_question(
        commands,
        library.storm,
        library.Storm,
        "make a design storm",
        "storm 6144478 --shape chicago --return-period 100 --duration 180 --step 5",
        "storm 6144478 --scenario rcp85 --period 2071-2100 --output storm.dat     # for SWMM",
    )
    add = storm.add_argument
    add("--shape", choices=list(SHAPES), help=f"default: {storms.SHAPE}")
    add("--return-period", type=float, metavar="YEARS", help=f"default: {storms.RETURN_PERIOD:g}")
    add("--duration", metavar="MINUTES", help=f"{_DURATION} (default: {storms.DURATION})")
    add("--step", metavar="MINUTES", help=f"default: {storms.STEP}")
    add(
        "--peak-ratio",
        type=float,
        metavar="SHARE",
        help=f"of a Chicago storm before its peak (default: {storms.PEAK_RATIO})",
    )
    add("--scenario", metavar="NAME", help="such as ssp245 or rcp85 (default: historical)")
    add_future_options(storm)

    add = add_question(
        commands, library.rarity, library.Rarity, "find how rare a storm was", "rarity 6144478 --depth 75 --duration 2h"
    ).add_argument
    add("--depth", type=float, required=True, metavar="MM", help="the rain that fell")
    add("--duration", required=True, metavar="MINUTES", help=_DURATION)

    risk = add_question(
        commands,
        library.risk,
        library.Risk,
        "find how often a depth will come, and its chance in a service life",
        "risk 6144478 --return-period 100 --duration 1h --year 2080",
        "risk 6144478 --depth 120 --duration 24h --life 50 --start 2030",
    )
    add = risk.add_argument
    add("--duration", required=True, metavar="MINUTES", help=_DURATION)
    add("--return-period", type=float, metavar="YEARS", help="ask about today's depth for this (default: 100)")
    add("--depth", type=float, metavar="MM", help="or about this depth")
    add("--year", type=int, help="take the 30 years around this as the --period")
    add("--life", type=int, metavar="YEARS", help=f"the service life (default: {risks.LIFE})")
    add("--start", type=int, metavar="YEAR", help=f"its first year (default: {risks.START})")
    add_future_options(risk)
