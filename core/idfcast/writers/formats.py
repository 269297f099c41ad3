"""A result to a file's content. To add a format, write its module and list it here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from idfcast.language import ENGLISH, Template, fill, speaking, template
from idfcast.values.provenance import UNNAMED
from idfcast.values.results import IdfTable, Packaged, PlacedResult, Projection
from idfcast.values.simulated import Simulated
from idfcast.values.storm import Storm, StormSet
from idfcast.writers.json import write_json
from idfcast.writers.views.view import View

# A report runs no script and fetches nothing.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
_TEXT = "text/plain; charset=utf-8"
_CSV = "text/csv; charset=utf-8"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Writer:
    """`results` are the types that it takes. One that draws `charts` needs a view that has some."""

    label: Template
    media_type: str
    ending: str
    write: Callable[[Any], str | bytes]
    results: tuple[type, ...] = (IdfTable, Projection, PlacedResult)
    charts: bool = False
    binary: bool = False

    def content(self, subject: object) -> bytes:
        written = self.write(subject)
        return written.encode(errors="replace") if isinstance(written, str) else written


def _later(name: str) -> Callable[[Any], Any]:
    """A writer that is imported when it is first used, since a cold start needs one at most."""
    module, _, function = name.partition(".")
    return lambda view: getattr(import_module(f"idfcast.writers.{module}"), function)(view)


def _in_english(write: Callable[[Any], str]) -> Callable[[Any], str]:
    """For a layout that other programs read, which is the same in every language."""

    def renamed(result: Any, english: Mapping[str, str]) -> Any:
        data = tuple(replace(one, name=english.get(one.name, one.name)) for one in result.provenance.data)
        if isinstance(result, StormSet):
            result = replace(result, storms=tuple(renamed(one, english) for one in result.storms))
        return replace(result, provenance=replace(result.provenance, data=data))

    def written(view: View[Any]) -> str:
        result = renamed(view.result, {fill(name): name for name in UNNAMED.values()})
        with speaking(ENGLISH):
            return write(type(view)(result))

    return written


WRITERS = {
    "table": Writer(template("Text"), _TEXT, "txt", _later("text.write_table"), (object,)),
    "details": Writer(template("Text, with every table"), _TEXT, "txt", _later("text.write_details"), (object,)),
    "json": Writer(template("JSON"), "application/json", "json", write_json, (object,)),
    "csv": Writer(template("CSV"), _CSV, "csv", _later("csv.write_csv"), (object,)),
    "xlsx": Writer(template("Excel"), _XLSX, "xlsx", _later("xlsx.write_xlsx"), binary=True),
    "html": Writer(template("Report"), "text/html; charset=utf-8", "html", _later("report.write_report")),
    "svg": Writer(template("SVG"), "image/svg+xml", "svg", _later("plots.write_svg"), charts=True),
    "png": Writer(template("PNG"), "image/png", "png", _later("plots.write_png"), charts=True, binary=True),
    "idf-cc": Writer(
        template("IDF_CC layout"), _TEXT, "txt", _in_english(_later("idf_cc.write_idf_cc")), (IdfTable, Projection)
    ),
    "swmm-dat": Writer(
        template("SWMM rain file"), _TEXT, "dat", _in_english(_later("swmm.write_rain_file")), (Storm, Simulated)
    ),
    "swmm-timeseries": Writer(
        template("SWMM time series"), _TEXT, "inp", _in_english(_later("swmm.write_timeseries")), (Storm,)
    ),
    "swmm-timeseries-us": Writer(
        template("SWMM time series, inches"), _TEXT, "inp", _in_english(_later("swmm.write_us_timeseries")), (Storm,)
    ),
    "otthymo": Writer(template("OTTHYMO storm"), _TEXT, "stm", _later("otthymo.write_otthymo"), (Storm,)),
    "hec-hms": Writer(template("HEC-HMS table"), _CSV, "csv", _later("hec_hms.write_gage_table"), (Storm,)),
    "dss": Writer(
        template("HEC-DSS"), "application/octet-stream", "dss", _later("hec_hms.write_dss"), (Storm,), binary=True
    ),
    "model-files": Writer(
        template("All model files (zip)"),
        "application/zip",
        "zip",
        _later("model_files.write_model_files"),
        (Storm,),
        binary=True,
    ),
    "zip": Writer(
        template("Design package"),
        "application/zip",
        "zip",
        _later("model_files.write_package"),
        (Packaged,),
        binary=True,
    ),
    "series": Writer(
        template("Rain series as CSV"), _CSV, "csv", _later("realizations.write_series_csv"), (Simulated,)
    ),
}
