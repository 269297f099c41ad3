"""A saved station's Simulate tab. The gauge is synthetic."""

import pytest
from playwright.sync_api import expect

import idfcast
from tests.browser.test_accounts import cognito, deployed, invited, signing_keys, table_name  # noqa: F401  (fixtures)
from tests.support.london import MAXIMA
from tests.support.screen import assert_rounded
from tests.support.storms import storm_file, storm_rows


@pytest.fixture
def wet_hours(tmp_path):
    """One record, in two files."""
    rows = [f"{time},{mm}\n" for time, mm in zip(*storm_rows(), strict=True) if mm]
    paths, half = [tmp_path / "early.csv", tmp_path / "late.csv"], sum(row < "1996" for row in rows)
    for path, part in zip(paths, (rows[:half], rows[half:]), strict=True):
        path.write_text("time,rain (mm)\n" + "".join(part))
    return paths


def test_a_station_saved_from_readings_is_simulated_checked_and_exported(invited, cognito, wet_hours):  # noqa: F811
    screen = invited("owner@example.org")

    def work():
        expect(screen.page.get_by_role("progressbar", name="Waiting its turn")).to_be_visible()
        cognito.services.drain()

    screen.press("My data")
    screen.page.locator("input[type=file][multiple]").set_input_files(wet_hours)
    screen.provoked += [400, 404, 422]
    screen.press("Only wet steps are listed")
    screen.control("Name").fill("Pond")
    screen.control("Latitude, longitude").fill("43, -81.2")
    screen.press("Save as a new station")
    screen.sees("Pond was saved.")
    screen.page.goto(f"{screen.page.url}&tab=simulate&realizations=10&change=20")
    work()
    screen.page.get_by_text("Likelihood of a storm").click()
    screen.enter("Depth (mm)", "60")
    work()

    asked = {"wet_only": True, "realizations": 10}
    expected, today = (
        idfcast.simulate(wet_hours, change=20, depth=60, duration=60, **asked),
        idfcast.simulate(wet_hours, **asked),
    )
    assert_rounded(screen.numbers("The chance of more")[1, 1:], 100 * expected.likelihood.non_exceedance)
    assert_rounded(screen.numbers("Changed climate, simulated"), expected.intensity_mm_h)
    assert (screen.numbers("Changed climate, simulated", ".change") == 20).all()
    for title in ("Critical profiles", "Verification against the record"):
        screen.page.locator("summary", has_text=title).click()
    assert_rounded(screen.numbers("The wettest span")[:, 1], [one.median_mm for one in expected.critical])
    observed_mm = expected.verification.monthly["mean_mm"].observed
    expect(screen.table("Amounts by month").locator("td").first).to_contain_text(f"{observed_mm[0]:.1f} (")
    for width in (360, 1440):
        screen.page.set_viewport_size({"width": width, "height": 800})
        screen.assert_sound()

    # No job runs from here on, so neither the reload nor a download can have needed one.
    screen.page.reload()
    for label, result in (("Changed climate", expected), ("Historical", today)):
        screen.choose("Scenario", label)
        name, content = screen.download("Rain series as CSV")
        assert content.decode() == idfcast.render(result, "series")
        assert name.startswith(f"Pond-simulation-{result.scenario}-wet_only-gev-")
    assert b"Changed climate" in screen.download("Report")[1]

    screen.enter("Realization to export", "2")
    with screen.page.expect_download() as started:
        screen.press("Rain series as CSV")
        while not cognito.services.deliver():
            screen.page.wait_for_timeout(100)
    assert started.value.path().read_text() == idfcast.render(idfcast.simulate(wet_hours, keep=2, **asked), "series")
    screen.press("Account")
    expect(screen.page.get_by_text("Pond · Simulation · ")).to_have_count(2)


def test_daily_readings_are_simulated_by_the_day(new_screen, site, tmp_path):
    screen = new_screen(site)
    screen.open("page=data&realizations=10")
    screen.page.locator("input[type=file]").set_input_files(days := storm_file(tmp_path / "days.csv", step_min=1440))
    screen.control("Name").fill("Farm")
    screen.control("Latitude, longitude").fill("43, -81.2")
    screen.press("Save as a new station")
    screen.press("Simulate")
    expected = idfcast.simulate(days, realizations=10, step="1d", dist="linked")
    assert_rounded(screen.numbers("Historical, simulated"), expected.intensity_mm_h)

    for step in ("Manage", "Edit the rainfall data"):
        screen.press(step)
    screen.page.locator("input[type=file]").set_input_files(MAXIMA)
    screen.sees(MAXIMA.name)
    screen.press("Save the changes")
    screen.sees("Simulate still uses its earlier readings")
