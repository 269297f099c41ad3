"""One known series, laid out in every way that is read, and read back. The rain is synthetic."""

import contextlib
import json
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

from idfcast import InputError
from idfcast.readers import unpacking
from tests.support.layouts import LAYOUTS, Laid, expected, lines, read, read_laid, rows, storms, tip_times, workbook
from tests.support.london import codes

COUNTS = storms()


@cache
def laid_out(name):
    return LAYOUTS[name](COUNTS)


def hourly(values, header="time,rain_mm"):
    return lines(header, rows(values, "%F %R,@"))


def test_the_field_files_give_their_right_answers(shared, run, monkeypatch):
    monkeypatch.chdir(shared / "field")
    causes = {"swmm_half.dat.gz": "no-complete-year", "rolling_24h.csv.gz": "rolling totals"}
    cases = json.loads((shared / "field/cases.json").read_text())
    assert len(cases) >= 22
    for case in cases:
        (status, output, errors), right = run(*case["args"], "--format", "json"), case["expect"]
        if "refusal" in right:
            assert (status, causes.get(case["file"], right["refusal"]) in errors) == (2, True), case["file"]
            continue
        assert (status, "unlikely" in errors) == (0, False), errors
        found = json.loads(output)
        depth_mm = found["depth_mm"][found["years"].index(right["year"])]
        assert depth_mm[found["durations_min"].index(right["duration_min"])] == pytest.approx(
            right["depth_mm"], abs=0.01
        )


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_reads_back_what_pandas_finds_in_the_series(name, monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", 60_013)
    laid = LAYOUTS[name](other := storms(1 + list(LAYOUTS).index(name)))
    np.testing.assert_allclose(read_laid(laid).depth_mm, [expected(other, laid)], atol=1e-4)


def suggestions(error):
    """Each option that the message gives in full."""
    for name, value in re.findall(r"--([a-z-]+)(?: ([0-9.]*[0-9]|in/h|mm/h|in\b|mm\b))?", str(error)):
        if value or name in ("cumulative", "wet-only"):
            kind = {"mm-per-count": float, "record-step": int}.get(name, str)
            yield {name.replace("-", "_"): kind(value) if value else True}


def follow(laid, options, depth=3):
    """The maxima at the end of every chain of suggestions."""
    try:
        yield read(laid.content, durations=[1440] if laid.by_day else laid.durations_min, **options).depth_mm
    except InputError as error:
        for more in suggestions(error) if depth else ():
            yield from follow(laid, options | more, depth - 1)


WET = COUNTS[COUNTS > 0]
UNSAID = {
    "inches": lambda: Laid(hourly(COUNTS / 100, "time,rain"), 0.254),
    "wet inches": lambda: Laid(hourly(WET / 100, "time,rain"), 0.254),
    "inches in a title": lambda: Laid(hourly(COUNTS / 100, "Rain in inches\ntime,rain"), 0.254),
    "hundredths in a title": lambda: Laid(hourly(COUNTS, "In units of 0.01 in\ntime,rain"), 0.254),
    "a total in inches": lambda: Laid(hourly(COUNTS.cumsum() / 100, "time,rain"), 0.254),
    "wet days in full": lambda: Laid(hourly(COUNTS[COUNTS.groupby(COUNTS.index.date).transform("sum") > 0] / 5)),
    **{name: lambda name=name: laid_out(name) for name in LAYOUTS if name.startswith(("total", "hours_across_in_t"))},
}


@pytest.mark.parametrize("name", UNSAID)
def test_following_the_suggested_options_ends_at_the_right_answer(name):
    laid = UNSAID[name]()
    ends = list(follow(laid, {}))
    assert ends
    np.testing.assert_allclose(ends, [[expected(COUNTS, laid)]] * len(ends), atol=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        hourly(COUNTS * 2, "time,rain"),  # Tenths, hundredths and tips all look like this.
        hourly(COUNTS.rolling(24, 1).sum(), "time,rain"),
        hourly(COUNTS[:"2021-06"] / 5),
        hourly(COUNTS / 5) + lines(rows(COUNTS.resample("6h").sum().shift(330, "min") / 5, "%F %R,@")),
    ],
    ids=["counts", "rolling", "half a year", "six-hourly totals"],
)
def test_no_option_is_suggested_where_none_gives_the_right_answer(text):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert list(suggestions(refusal.value)) == []


@pytest.mark.parametrize(("step", "window"), [("h", "24h"), ("h", "3h"), ("h", "2h"), ("5min", "1h"), ("D", "3D")])
@pytest.mark.parametrize("options", [{}, {"cumulative": True}])
def test_rolling_totals_are_told_from_their_pattern(step, window, options):
    counts = pd.Series(1, tip_times(COUNTS[:"2021-04"] if step == "5min" else COUNTS)).resample(step).sum()
    with pytest.raises(InputError, match="rolling totals"):
        read(hourly((counts.rolling(window).sum() * 0.254).round(2)), **options)


def test_rain_that_was_spread_evenly_or_falls_by_the_clock_is_not_taken_for_totals():
    days = COUNTS.resample("D").sum()
    spread = pd.Series(days.to_numpy().repeat(24) / 120, COUNTS.index)
    for values in (spread, spread.where(spread.index.hour == 14, 0) * 24):
        assert read(hourly(values), durations="1d").depth_mm[0, 0] == pytest.approx(days.max() / 5, abs=1e-3)


@pytest.mark.parametrize("first", [31, 13, 12, 7])
def test_a_restart_is_seen_though_the_new_hour_hides_the_fall(first):
    counts = COUNTS.copy()
    counts["2021-07-13":"2021-07-16"] = 0
    counts["2021-07-14 23:00":"2021-07-15 00:00"] = [13 * 15, first * 15]
    laid = LAYOUTS["total_since_midnight"](counts)
    np.testing.assert_allclose(read_laid(laid).depth_mm, [expected(counts, laid)], atol=1e-4)


@pytest.mark.parametrize("heading", ["name", "Site Name", "pluviomètre", "Logger", "Nom de la station", "Basin"])
def test_two_gauges_tips_are_never_added(heading):
    laid = LAYOUTS["tips_of_two_gauges"](COUNTS, heading)
    with pytest.raises(InputError, match='holds the gauges "'):
        read(laid.content)
    with pytest.raises(InputError, match="gauge"):
        read(laid.content, gauge="West")
    np.testing.assert_allclose(read_laid(laid).depth_mm, [expected(COUNTS, laid)])


def tips(counts, seed=0, form="%F %T,0.2"):
    return list(tip_times(counts, seed).strftime(form))


@pytest.mark.parametrize(("heading", "labels"), [("Monitor", "AB"), ("lat", (43.1, 43.2)), ("Comment", ("N", "S"))])
def test_nor_are_they_among_dry_rows_or_under_a_heading_that_names_no_gauge(heading, labels):
    dry = list(COUNTS.index[::24].strftime("%F %T,0"))
    both = sorted(f"{row},{label}" for seed, label in enumerate(labels) for row in (*tips(COUNTS, seed), *dry))
    with pytest.raises(InputError, match='holds the gauges "'):
        read(content := lines(f"time,rain_mm,{heading}", both))
    assert read(content, gauge=str(labels[0]), durations="1d").depth_mm == pytest.approx(
        read(lines("time,rain_mm", tips(COUNTS)), durations="1d").depth_mm
    )


def test_overlapping_downloads_of_tips_are_joined_only_if_their_tips_agree():
    whole, header = tips(COUNTS), "time,rain_mm"
    spring, autumn = (lines(header, part) for part in (whole[: 2 * len(whole) // 3], whole[len(whole) // 3 :]))
    np.testing.assert_allclose(read(spring, autumn).depth_mm, read(lines(header, whole)).depth_mm)
    without_seconds = re.sub(r":\d\d,", ",", autumn)
    for files in (
        (spring, without_seconds),
        (spring, lines(header, tips(COUNTS, 1))),
        (lines(spring, tips(COUNTS, 1)),),
    ):
        with pytest.raises(InputError, match="two sets of tips"):
            read(*files)


@pytest.mark.parametrize(
    ("heading", "flag", "warning"),
    [
        ("Statut", "Rejeté", "flagged-values"),
        ("Qualité", "Invalide", "flagged-values"),
        ("Flag", "Bad data", "flagged-values"),
        ("Quality", "Douteux", "suspect-value"),
        ("Status", "No error", None),
    ],
)
def test_a_flag_in_words_drops_its_value_or_warns_of_it(heading, flag, warning):
    days = rows(COUNTS.resample("D").sum() / 5, "%F,@,OK")
    found = read(lines(f"date,rain_mm,{heading}", days[:40], f"2021-02-10,150,{flag}", days[41:]), durations="1d")
    assert (found.depth_mm[0, 0] == 150) == (warning != "flagged-values")
    assert {one.code for one in found.warnings} - {"fixed-interval"} == {warning} - {None}


def test_a_greatest_value_that_recurs_is_warned_of():
    values = (COUNTS / 5).mask(COUNTS.index.isin(COUNTS.index[[900, 2000, 7000]]), 64)
    assert "64, comes 3 times" in " ".join(one.message for one in read(hourly(values)).warnings)


@pytest.mark.parametrize("heading", ["Intensité (mm/hre)", "Rain (mm/hrs)", "rain_mmph", "Intensity (mm)"])
def test_a_rate_is_never_read_as_a_depth(heading):
    laid = Laid(hourly(COUNTS.resample("30min").ffill() / 5, f"time,{heading}"))
    (depth_mm,) = follow(laid, {})
    assert depth_mm[0, 0] == pytest.approx(COUNTS.max() / 5)


def test_rolling_totals_are_told_though_rows_are_missing():
    kept = np.random.default_rng(0).random(COUNTS.size) > 0.03
    with pytest.raises(InputError, match="rolling totals"):
        read(hourly((COUNTS.rolling("24h").sum() / 5)[kept]))


@pytest.mark.parametrize("seed", range(5))
def test_a_daily_total_of_wet_hours_restarts_at_midnight(seed):
    counts = storms(seed)
    totals = counts.groupby(counts.index.date).cumsum()[counts > 0] / 5
    found = read(hourly(totals), wet_only=True, cumulative=True, durations=[60, 120, 1440])
    np.testing.assert_allclose(found.depth_mm, [expected(counts, Laid(""))], atol=1e-4)


def test_hours_may_be_written_as_in_french():
    found = read(lines("Date;Heure;Pluie (mm)", rows(COUNTS / 5, "%F;%H h %M;@")))
    assert found.depth_mm[0, 0] == pytest.approx(COUNTS.max() / 5)


def test_a_gauge_is_chosen_among_columns_files_or_sheets():
    right, days = [expected(COUNTS, Laid("", by_day=True))], COUNTS.resample("D").sum() / 5
    wide = lines("date,RG1,RG2", rows(days, "%F,7,@"))
    files = [lines("station,date,rain_mm", rows(days, f"{name},%F,@", times)) for name, times in (("A", 2), ("B", 1))]
    sheets = {name: [["date", "rain_mm"], *(days * times).items()] for name, times in (("East", 2), ("West", 1))}
    for contents, gauge in (([wide], "RG2"), (files, "B"), ([workbook(**sheets)], "West")):
        np.testing.assert_allclose(read(*contents, gauge=gauge).depth_mm, right)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plain", {"gauge": "A"}),
        ("plain", {"sheet": "Data"}),
        ("plain", {"day_first": True}),
        ("plain", {"cumulative": True}),
        ("dsi_tape", {"column": "3"}),
        ("dsi_tape", {"units": "mm"}),
        ("ghcn_dly", {"mm_per_count": 0.2}),
        ("ghcn_dly", {"gauge": "A"}),
        ("ghcn_station_csv", {"units": "in"}),
        ("eccc_dly03", {"fixed_interval": True}),
        ("eccc_dly03", {"record_step": 5}),
        ("eccc_dly04", {"cumulative": True}),
        ("days_across", {"gauge": "A"}),
        ("aquarius", {"units": "mm"}),
    ],
)
def test_an_option_that_has_no_effect_or_contradicts_the_file_is_an_error(name, options):
    with pytest.raises(InputError, match=next(iter(options)).replace("_", "-")):
        read_laid(laid_out(name), **options)


@pytest.mark.parametrize(
    "name", ["swmm_with_its_zeros", "dsi_commas", "dsi_tape", "tips_among_hourly_zeros", "old_hobo"]
)
@pytest.mark.parametrize("months", [range(1, 7), range(7, 13), [1, 2, 3, 4, 9, 10, 11, 12]])
def test_a_listing_that_lacks_months_is_incomplete(name, months):
    with pytest.raises(InputError, match="No year has readings"):
        read_laid(LAYOUTS[name](COUNTS[COUNTS.index.month.isin(months)]))


def test_noaas_flags_and_absent_months_are_gaps():
    assert "1 value flagged" in read_laid(laid_out("noaa_hourly_download")).warnings[0].message
    tape = laid_out("dsi_tape").content.splitlines()
    spell = ["HPD99000101HPCPHI20210600010010100099999[ ", "HPD99000101HPCPHI20210700310012400000950A "]
    for extra in ([], spell):
        with pytest.raises(InputError, match="The fullest has 83%"):
            read(lines((line for line in tape if line[21:23] not in ("06", "07")), extra))


def test_noaas_metric_whole_numbers_and_a_real_999():
    metric = lines("STATION,DATE,HPCP", rows((WET * 2.54).round(), "COOP:1,%Y%m%d %R,@"))
    assert read(metric).depth_mm[0, 0] == pytest.approx(0.254 * WET.max(), abs=0.05)
    assert read(laid_out("ghcn_station_csv").content.replace('"    0"', '"  999"', 1)).depth_mm[0, 0] == 99.9


def test_a_step_that_follows_the_rain_gives_the_fine_maxima_but_a_changed_step_does_not():
    text = laid_out("finer_steps_in_rain").content
    depths = pd.Series({pd.Timestamp(line[:16]): float(line[17:]) for line in text.splitlines()[1:]})
    right = [depths.rolling(window).sum().max() for window in ("5min", "60min")]
    np.testing.assert_allclose(read(text, durations="5,60").depth_mm, [right])
    changed = pd.concat([COUNTS[:"2021-01"] / 5, depths["2021-02":].resample("5min").sum()])
    assert read(hourly(changed)).durations_min[0] == 60


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lines("date,rain_mm,flag", rows(COUNTS / 5, "%F %R,@", spec=".1f")).replace(".", ","), "next column"),
        (lines("date,rain_mm,temp,note", rows(COUNTS / 5, "%F %R,@")).replace(".", ","), "next column"),
        (lines("date,rain_mm,flag", rows(COUNTS / 5, "%F %R,@,"), "2022-01-01 00:00,47,7"), "row 8762: the decimals"),
        ("year,24 h,note\n2001,41.5,\n2002,47,7\n", "row 3: the decimals"),
        (lines("Date,Time,Rain (mm)", "2021-01-01,22:00,0", ",23:00,0", ",01:00,4"), "row 4.*no date"),
        (lines("# Value parameter: Stage", "Time,Value", rows(COUNTS, "%F %R,@")), "and not rain"),
        (laid_out("months_across_in_text").content.replace(" in 2021", ""), "calendar's one year"),
        (laid_out("days_across").content.replace("\n2021,03", ",4.2\n2021,03"), "day that does not exist"),
        (laid_out("ghcn_dly").content[:-100], "cut short"),
        (laid_out("dsi_tape").content[:-7], "cut short"),
    ],
    ids=lambda value: value[:20],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_whole_millimetres_beside_other_whole_numbers_are_not_taken_for_spilt_decimals():
    others = np.random.default_rng(0).integers(0, 30, COUNTS.size)
    cells = (f"{time},{n // 4},{other}" for (time, n), other in zip(COUNTS.items(), others, strict=True))
    assert read(lines("date,rain_mm,temp", cells)).depth_mm[0, 0] == COUNTS.max() // 4


YEARS = [(2019, 8.5, 20.5, 41), (2020, 9, 22, 50.5), (2021, 7, 31.5, 64)]
TURNED = list(zip(*YEARS, strict=True))


@pytest.mark.parametrize(
    "table",
    [
        [["Year", "Duration (minutes)", "Duration (hours)"], [None, 5, 1, 24], *YEARS],
        [[None, "Minutes", "Heures"], ["Année", 5, 1, 24], *YEARS],
        [["Year", 5, 1, 24], [None, "min", "h", "h"], *YEARS],
        [["Year", "Depth (mm)"], [None, "5 min", "1 h", "24 h"], *YEARS],
        [
            ["Duration", *TURNED[0]],
            *([label, *row] for label, row in zip(["5 min", "1 h", "1 day"], TURNED[1:], strict=True)),
        ],
        [
            ["Maxima"],
            ["Minutes", *TURNED[0], "Mean"],
            *([n, *row, 3] for n, row in zip([5, 60, 1440], TURNED[1:], strict=True)),
        ],
    ],
)
def test_annual_maxima_as_workbooks_lay_them_out(table):
    notes = [["Installed", "2005-04-01"], ["Bucket calibrated", "2019-05-02", 0.2], ["Exported on 2022-02-09"]]
    found = read(workbook(Maxima=table, Read_me=notes))
    assert (found.durations_min.tolist(), "file-passed-over" in codes(found)) == ([5, 60, 1440], True)
    np.testing.assert_array_equal(np.column_stack([found.years, found.depth_mm]), YEARS)


@pytest.mark.parametrize("name", LAYOUTS)
def test_damage_gives_an_error_or_a_result_and_never_a_traceback(name):
    laid, random = laid_out(name), np.random.default_rng(list(LAYOUTS).index(name))
    whole = laid.content if isinstance(laid.content, bytes) else laid.content.encode()[:2500]
    junk = [b"", b"\n", b",", b" ", b"\t", b'"', b"-", b"0", b"9999999999", b":", b".", b"\xff", b"e9", "²٣".encode()]
    for _ in range(2 if isinstance(laid.content, bytes) else 8):
        content = whole[: whole.rfind(b"\n") + 1] if isinstance(laid.content, str) else whole
        for at in random.integers(0, random.choice([200, len(content)]), random.integers(1, 4)):
            content = content[:at] + junk[random.integers(len(junk))] + content[at + random.choice([0, 1, 5, 60]) :]
        with contextlib.suppress(InputError):
            assert not (read(content, completeness=0, **laid.options).depth_mm < 0).any()
