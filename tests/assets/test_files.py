"""Files of assets in and out. GDAL, Arrow and openpyxl read what is written."""

import csv
import io
import json
import struct
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pytest
import shapely

import idfcast
from idfcast.readers.assets import cells

HEADER = ["CULVERT_ID", "Route", "lat", "lon", "duration_min", "return_period_yr"]
ROWS = [["00123", "Côte, est", "50.21", "-66.38", "47", "100"], ["#2", " =1+1", "51.05", "-114.07", "120", "25"]]
RESULTS = ["depth_mm", "intensity_mm_h", "lower_mm", "upper_mm", "warnings", "error"]
# The CN Tower, 43°38'33.24"N 79°23'13.7"W, is at these coordinates in UTM zone 17 (the usual worked example of UTM).
TOWER, TOWER_UTM = (43.642567, -79.387139), (630084, 4833438)
STORM = ("--duration", "1h", "--return-period", "100")


def depth_at(place, minutes=60, years=100):
    return idfcast.idf(place, dist="regional", durations=str(minutes), return_periods=years).depth_mm[0, 0]


def text(rows, separator=","):
    csv.writer(content := io.StringIO(), delimiter=separator).writerows(rows)
    return content.getvalue()


@pytest.fixture
def file(tmp_path):
    def file(content, name="assets.csv"):
        (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return file


@pytest.fixture
def batch(run):
    def batch(*arguments):
        status, output, errors = run("batch", *arguments)
        assert status == 0, errors
        return list(csv.DictReader(io.StringIO(output.lstrip("\ufeff"), "")))

    return batch


def test_csv_keeps_its_rows_and_columns_and_gets_its_provenance_beside_it(run, file, tmp_path):
    assert run("batch", file(text([HEADER, *ROWS])), "--output", tmp_path / "out.csv")[0] == 0
    header, *rows = csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines())
    assert (header, [row[:6] for row in rows]) == (HEADER + RESULTS, ROWS)
    assert float(rows[0][6]) == round(depth_at((50.21, -66.38), 47), 3)
    assert float(rows[1][7]) == pytest.approx(float(rows[1][6]) / 2, abs=0.001)
    provenance = json.loads((tmp_path / "out.provenance.json").read_text())["provenance"]
    assert provenance["options"]["dist"] == "regional"
    assert provenance["data"][0]["version"] == idfcast.idf(TOWER, dist="regional").provenance.data[0].version


@pytest.mark.parametrize(
    "content",
    [
        "No;Latitude (°);Longitude (°);Durée (h);Période de retour (ans)\r\n007;43,5;-80,25;1,5;100\r\n;;;;\r\n".encode(
            "cp1252"
        ),
        "Culverts\n\nNo\tLAT_DD\tLONG_DD\tDuration\tReturnPeriod\n007\t43.5\t−80.25\t90 min\t1:100\n".encode("utf-16"),
        'sep=,\nNo,Y,X,duration_min,return_period_yr\n007,"43°30\'00""N",80 15 W,90.0,100-year\n'.encode("utf-8-sig"),
        b"No, inlet_lon, inlet_lat, long_m, duration_m, return_per\r007, -80.25, 43.5, 12, 90, 100",
        "No,Location,,Duration,Return period\n,Lat,Lon,(min),(yr)\n007,43.5,-80.25,90,100",
        "Climate station:,6144478\nLieu,Laval\n\n\n\n\nNo,Lat (N),Long (W),duration_h,return period\n"
        "007,43.5,80.25,1.5,100",
        b'[{"No": "007", "lat": 43.5, "lng": -80.25, "duration_min": 90, "return_period_yr": 100}]',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(batch, file, content):
    (row,) = batch(file(content))
    assert (row["No"], float(row["depth_mm"])) == ("007", round(depth_at((43.5, -80.25), 90), 3))


def test_degrees_minutes_and_seconds_give_the_decimal_angle():
    for angle in np.random.default_rng(0).uniform(0, 180, 50):
        whole, rest = divmod(angle * 3600, 3600)
        written = f"{whole:.0f}° {rest // 60:.0f}' {rest % 60:.4f}\""
        assert [cells.degrees(form.format(written)) for form in ("{}N", "{} O", "-{}")] == pytest.approx(
            [angle, -angle, -angle]
        )


def test_a_comma_in_whole_minutes_parts_thousands():
    assert [cells.minutes("1,440", "min"), cells.minutes("1,5", "h")] == [1440, 90]


def test_a_bad_row_gets_its_cause_and_the_rest_go_on(batch, file):
    causes = {
        "43.5,-80.2,60,100": "",
        "43.5,80.2,60,100": "Did you mean 43.5,-80.2",
        "north,-80.2,60,100": '"north" under "lat"',
        ",-80.2,60,100": "both its coordinates",
        "143,-80.2,60,100": "is not a place",
        "43.5,-80.2,,100": "is blank",
        "43.5,-80.2,#N/A,100": '"#N/A" under',
        "43.5,-80.2,2,100": "duration-outside-curves",
        "43.5,-80.2,22.5,100": "whole minutes",
        '43.5,-80.2,60,"1,000"': '"1,000" under',
        "43.5,-80.2,60,1": "1.01 to",
        "43,5,-80,2,60,100": "more values than headings",
    }
    rows = batch(file("\n".join(["lat,lon,duration_min,return_period_yr", *causes])))
    assert [
        (cause in row["error"], bool(row["depth_mm"])) for cause, row in zip(causes.values(), rows, strict=True)
    ] == [(True, not cause) for cause in causes.values()]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("easting,northing\n630084,4833438", "", "states no projection. Name that with --crs"),
        ("x,y\n-79.4,43.6", "--crs EPSG:26917", "look like degrees"),
        ("x,y\n630084,4833438", "--crs nonsense", "not a known projection"),
        ("in_lat,in_lon,out_lat,out_lon\n43,-81,43,-81", "", "could give the same thing"),
        ("a,b\n1,2", "", "does not say where"),
        ("lat,lon\n", "", "lists no assets"),
        ('lat,lon,note\n43,-81,"open\n44,-80,x', "", "quotation mark"),
        pytest.param("lat,lon\n" + "43,-81\n" * 250_001, "", "over 250,000 rows", id="too many rows"),
        ("lat,lon\n51,-114", "--period 2071-2100", "--period does not go with idf"),
        ("lat,lon\n51,-114", "--product risk", "needs a duration"),
        ("lat,lon\n51,-114", "--duration 2", "The curves cover 5 min"),
        ("lat,lon\n0,0\n51,-114", "--product projection --period 2171-2200", "outside the climate data"),
        ("lat,lon\n51,-114", "--product projection --method eqm", "No model rain|No climate data"),
        ("lat,lon,duration_min\n51,-114,5", "--durations 5,10", "gives each row its own"),
        ("lat,lon\n51,-114", "--product projection --format shp", "shp holds 255"),
        ("lat,lon\n51,-114", "--output out.pdf", "cannot write a .pdf"),
    ],
)
def test_what_no_row_could_survive_is_refused_before_the_work(refused, file, monkeypatch, content, options, cause):
    monkeypatch.setattr("idfcast.assets.batch.work_out", None)
    message = refused("batch", file(content), *options.split())
    assert any(one in message for one in cause.split("|")), message


def test_a_column_of_the_same_name_is_kept_and_a_near_miss_is_named(run, file):
    _, output, errors = run("batch", file("lat,lon,Depth_mm,tc\n51,-114,900,20"), *STORM)
    (row,) = csv.DictReader(output.splitlines())
    assert (row["Depth_mm"], float(row["idfcast_depth_mm"])) == ("900", round(depth_at((51, -114)), 3))
    assert '"tc" was not used' in errors


def test_a_workbook_keeps_its_kinds_of_cell_and_no_text_becomes_a_formula(batch, file, tmp_path):
    (book := openpyxl.Workbook()).active.append(["Read me"])
    sheet = book.create_sheet("Culverts")
    for row in (
        ["Inventory"],
        ["ID", "Code", "Built", "Note", "Lat", "Long"],
        [42, "007", datetime.fromisoformat("1987-05-01"), "=1+1", *TOWER],
    ):
        sheet.append(row)
    sheet["A3"].number_format, sheet["D3"].data_type = "00000", "s"
    book.save(path := tmp_path / "in.xlsx")
    assert batch(path, *STORM)[0]["Note"] == "'=1+1"
    batch(path, *STORM, "--output", tmp_path / "out.xlsx")
    written = openpyxl.load_workbook(tmp_path / "out.xlsx")
    row = written["Assets"][2]
    assert [cell.value for cell in row[:7]] == [
        "00042",
        "007",
        sheet["C3"].value,
        "=1+1",
        *TOWER,
        round(depth_at(TOWER), 3),
    ]
    assert (row[3].data_type, ("Option dist", "regional") in list(written["Provenance"].values)) == ("s", True)


def test_a_workbooks_merged_cells_are_each_rows_and_its_formats_are_kept(batch, refused, tmp_path):
    sheet = (book := openpyxl.Workbook()).active
    sheet.append(["Lieu", "Laval"])
    sheet.append([])
    sheet.append(["Section", "Chainage", "Place", None, "Duration (min)"])
    sheet.append([None, None, "Lat", "Lon"])
    for row in (["12.10", 10250, *TOWER, 30], ["13.20", 9, *TOWER], ["14.30", 7, *TOWER]):
        sheet.append(row)
    for cells_merged in ("A3:A4", "C3:D3", "E3:E4", "E5:E6"):
        sheet.merge_cells(cells_merged)
    sheet["B5"].number_format = '0"+"000'
    book.save(path := tmp_path / "in.xlsx")
    batch(path, *STORM, "--output", out := tmp_path / "out.xlsx")
    header, *rows = openpyxl.load_workbook(out)["Assets"]
    assert [cell.value for cell in header[:6]] == ["Section", "Chainage", "Lat", "Lon", "Duration (min)", "depth_mm"]
    assert [row[5].value for row in rows] == [round(depth_at(TOWER, minutes), 3) for minutes in (30, 30, 60)]
    assert (rows[0][0].value, rows[0][1].value, rows[0][1].number_format) == ("12.10", 10250, '0"+"000')
    sheet["E7"] = "=2*15"
    book.save(path)
    assert "formulas with no result, such as in E7" in refused("batch", path, *STORM)


def test_a_french_csvs_numbers_are_numbers_in_excel_with_their_decimals(batch, file, tmp_path):
    batch(file("no;lat;lon\n007;43,50;-80,25"), *STORM, "--output", out := tmp_path / "out.xlsx")
    found = [(cell.value, cell.number_format) for cell in openpyxl.load_workbook(out)["Assets"][2][:3]]
    assert found == [("007", "General"), (43.5, "0.00"), (-80.25, "General")]


def test_a_row_with_no_design_depth_takes_the_return_period_given(batch, file):
    rows = batch(file("lat,lon,design_depth_mm\n51,-114,30 mm\n51,-114,"), "--product", "risk", *STORM[:3], 25)
    assert [float(row["depth_mm"]) for row in rows] == [30, round(depth_at((51, -114), 60, 25), 3)]


@pytest.mark.parametrize(
    "heading",
    ["existing_d", "remaining_", "T (ans)", "Design Storm", "years_left", "Hauteur de pluie (mm)", "design_depth_in"],
)
def test_risk_names_a_column_that_looks_meant_and_says_what_it_took(run, file, heading):
    errors = run("batch", file(f"lat,lon,{heading}\n51,-114,30"), "--product", "risk", "--duration", 60)[2]
    assert f'"{heading}" was not used' in errors
    assert ("today's 100-year depth" in errors, "service life is 50 years" in errors) == (True, True)


def test_a_rows_warning_names_the_commands_own_flag(run, file):
    errors = run("batch", file("lat,lon,design_depth_mm\n51,-114,150"), "--product", "risk", "--duration", 60)[2]
    assert "compare with --dist linked" in errors


def test_geojson_keeps_ids_lines_and_nested_properties(batch, file, tmp_path):
    line = {"type": "LineString", "coordinates": [[-114.1, 51.0], [-113.9, 51.2]]}
    features = [
        {"type": "Feature", "id": 9, "geometry": line, "properties": {"code": "007", "pipes": [1, 2]}},
        {"type": "Feature", "geometry": None, "properties": {"code": 8, "pipes": None, "Place": 1, "Place name": 2}},
    ]
    path = file(json.dumps({"type": "FeatureCollection", "features": features}), "in.geojson")
    batch(path, *STORM, "--output", out := tmp_path / "out.geojson")
    first, second = json.loads(out.read_text())["features"]
    assert (first["id"], first["geometry"], first["properties"]["pipes"]) == (9, line, [1, 2])
    assert (first["properties"]["depth_mm"], second["properties"]["depth_mm"]) == (
        round(depth_at((51.1, -114)), 3),
        None,
    )
    assert pyogrio.read_info(out)["features"] == 2
    batch(path, *STORM, "--output", out := tmp_path / "out.gpkg")
    assert pyogrio.read_arrow(out)[1]["code"].to_pylist() == ["007", "8"]


def read_back(path):
    """The table, its points and its projection's code."""
    if path.suffix == ".parquet":
        table = pq.read_table(path)
        return (
            table,
            table["geometry"],
            json.loads(table.schema.metadata[b"geo"])["columns"]["geometry"]["crs"]["id"]["code"],
        )
    about, table = pyogrio.read_arrow(path)
    return table, table.columns[-1], int(about["crs"].removeprefix("EPSG:"))


@pytest.mark.parametrize(("given", "written"), [("gpkg", "parquet"), ("shp", "gpkg"), ("zip", "zip")])
def test_gis_files_in_utm_come_back_in_utm_with_their_fields(batch, tmp_path, given, written):
    fields = {"code": ["007", "É"], "pipes": pa.array([2, None], pa.int32()), "duration_m": [47, 60]}
    shapes = shapely.to_wkb([shapely.Point(TOWER_UTM), None])
    path = tmp_path / f"in.{given.replace('zip', 'shp')}"
    pyogrio.write_arrow(
        pa.table({**fields, "shape": shapes}), path, geometry_name="shape", geometry_type="Point", crs="EPSG:26917"
    )
    if given == "zip":
        parts = list(tmp_path.glob("in.*"))
        with zipfile.ZipFile(path := tmp_path / "in.zip", "w") as archive:
            for part in parts:
                archive.write(part, f"folder/{part.name}")
    batch(path, "--return-period", 100, "--output", out := tmp_path / f"out.{written}")
    table, points, code = read_back(out)
    assert (table["code"].to_pylist(), table["pipes"].to_pylist(), code) == (["007", "É"], [2, None], 26917)
    assert shapely.from_wkb(points[0].as_py()).coords[0] == TOWER_UTM
    assert table["depth_mm"].to_pylist() == [pytest.approx(depth_at(TOWER, 47), abs=0.005), None]
    batch(out, "--return-period", 100, "--output", again := tmp_path / "again.geojson")
    assert json.loads(again.read_text())["features"][0]["geometry"]["coordinates"] == pytest.approx(
        TOWER[::-1], abs=3e-5
    )


def with_shape(path, wkb, crs="EPSG:4326", **settings):
    table = pa.table({"name": ["Côte"], "shape": [wkb]})
    pyogrio.write_arrow(table, path, geometry_name="shape", geometry_type="Unknown", crs=crs, **settings)
    return path


ARC = struct.pack("<bII6d", 1, 8, 3, -114.1, 51, -114, 51.1, -113.9, 51)


@pytest.mark.filterwarnings("ignore:Measured")
@pytest.mark.parametrize(
    ("shape", "ending"),
    [
        ("POINT ZM (-114 51.05 1040 10250)", "gpkg"),
        ("LINESTRING M (-114.1 51 10250, -113.9 51.1 10270)", "gpkg"),
        ("LINESTRING ZM (-114.1 51 7 10250, -113.9 51.1 8 10270)", "zip"),
        ("LINESTRING ZM (-114.1 51 7 10250, -113.9 51.1 8 10270)", "parquet"),
        (ARC, "gpkg"),
    ],
)
def test_measures_and_curves_come_back_as_they_were(batch, tmp_path, shape, ending):
    wkb = shape if shape is ARC else shapely.to_wkb(shapely.from_wkt(shape), flavor="iso")
    batch(path := with_shape(tmp_path / "in.gpkg", wkb), *STORM, "--output", out := tmp_path / f"out.{ending}")
    table, shapes, _ = read_back(out)
    assert (shapes.to_pylist(), table["depth_mm"][0].as_py()) == (
        [wkb],
        pytest.approx(depth_at((51.05, -114)), abs=0.01),
    )
    batch(path, *STORM, "--output", out := tmp_path / "out.geojson")
    written = shapely.geometry.shape(json.loads(out.read_text())["features"][0]["geometry"])
    assert written.has_z == (shape is not ARC and "Z" in shape)


def test_a_shapefile_in_windows_letters_with_no_mark_is_read(batch, tmp_path):
    path = with_shape(tmp_path / "in.shp", shapely.Point(-114, 51).wkb, encoding="cp1252")
    path.with_suffix(".cpg").unlink()
    assert batch(path, *STORM)[0]["name"] == "Côte"


def test_no_field_of_a_shapefile_passes_for_another_storms(batch, file, tmp_path):
    batch(file("lat,lon\n51,-114"), "--output", out := tmp_path / "out.zip")
    table = read_back(out)[0]
    for name, years in (("mm_24h_2", 2), ("mm_24h_100", 100)):
        assert table[name][0].as_py() == pytest.approx(depth_at((51, -114), 1440, years), abs=0.001)


def test_a_geopackage_with_other_layers_is_not_overwritten(refused, file, tmp_path):
    path = with_shape(tmp_path / "project.gpkg", shapely.Point(-114, 51).wkb, layer="roads")
    assert "would lose its layers roads" in refused("batch", file("lat,lon\n51,-114"), *STORM, "--output", path)


def test_eastings_in_several_zones_are_warned_of(run, file):
    path = file("Zone,Easting,Northing\n17,{0},{1}\n18,{0},{1}".format(*TOWER_UTM))
    assert "split the table by zone" in run("batch", path, *STORM, "--crs", "EPSG:26917")[2]


def test_eastings_take_the_named_projection_which_needs_the_extra(batch, refused, file, monkeypatch):
    path = file("UTM_Easting,UTM_Northing\n{},{}".format(*TOWER_UTM))
    assert float(batch(path, *STORM, "--crs", "EPSG:26917")[0]["depth_mm"]) == pytest.approx(depth_at(TOWER), abs=0.005)
    monkeypatch.setattr("idfcast.extras.find_spec", lambda _: None)
    assert "idfcast[gis]" in refused("batch", path, "--crs", "EPSG:26917")


@pytest.mark.parametrize("start", [b"PAR1", b"SQLite format 3\0", b"PK\x03\x04"])
def test_a_damaged_file_is_named(refused, file, start):
    assert "assets.bin is cut short, damaged" in refused("batch", file(start + bytes(200), "assets.bin"))
