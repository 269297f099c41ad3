from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

import idfcast
from idfcast.service import example
from tests.support.london import EXAMPLE_3_4


def shown(page, caption):
    table = page.get_by_role("table", name=caption)
    expect(table).to_be_visible()
    return np.array([row.locator("td > span").all_inner_texts() for row in table.locator("tbody tr").all()], float)


def test_a_click_on_london_gives_its_curves_and_example_3_4(page, site):
    page.goto(site)
    expect(page.get_by_text("idfcast refresh stations")).to_be_visible()
    expect(page.locator(".map .province")).to_have_count(13)
    page.locator(".map .station").click()
    np.testing.assert_allclose(shown(page, "Historical: intensity"), idfcast.idf("6144478").intensity_mm_h, atol=0.051)
    expect(page.locator(".plot canvas")).to_have_count(3)

    page.get_by_label("Period", exact=True).fill("2006-2100")
    page.keyboard.press("Enter")
    compared = shown(page, "100-year intensity (mm/h) in 2006-2100")[:, 1:].T
    np.testing.assert_allclose(compared, list(EXAMPLE_3_4.values()), rtol=0.015)
    expect(page.get_by_role("columnheader", name="Historical (GEV, 90% limits)")).to_be_visible()
    scenarios = idfcast.project("6144478", period="2006-2100").scenarios.values()
    np.testing.assert_allclose(compared, [table.intensity_mm_h[:, -1] for table in scenarios], atol=0.051)

    page.go_back()
    expect(page.get_by_label("Period", exact=True)).to_have_value("2051-2100")


def test_search_choices_and_errors_work_under_a_stage(page, staged_site):
    page.goto(staged_site)
    page.get_by_role("searchbox").fill("lond")
    page.get_by_role("button", name="LONDON CS").click()
    page.get_by_label("Show").select_option("depth")
    page.get_by_label("Distribution").select_option("gumbel")
    page.reload()
    expected = idfcast.idf("6144478", dist="gumbel").depth_mm
    np.testing.assert_allclose(shown(page, "Historical: depth (mm), with 90% limits"), expected, atol=0.051)

    page.get_by_label("Period", exact=True).fill("2090-2100")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Give at least 30")
    expect(page.get_by_role("region", name="Future").get_by_role("table")).to_have_count(0)


def test_a_stations_name_stays_text(page, site, folder_store, monkeypatch):
    monkeypatch.setattr(example, "LONDON", replace(example.LONDON, name="<b>bold</b>"))
    example.publish_stations(folder_store.objects)
    page.goto(f"{site}#station=6144478")
    expect(page.get_by_text("<b>bold</b>", exact=True)).to_have_count(2)


def test_a_click_on_land_or_typed_coordinates_give_curves(page, site, canada):
    page.goto(site)
    page.get_by_role("searchbox").fill("43.0° N, 81.2° W")
    page.keyboard.press("Enter")
    expected = idfcast.project((43, -81.2))
    np.testing.assert_allclose(shown(page, "Historical: intensity"), expected.historical.intensity_mm_h, atol=0.051)
    future = [table.intensity_mm_h[:, -1] for table in expected.scenarios.values()]
    np.testing.assert_allclose(shown(page, "100-year intensity (mm/h) in 2051-2100")[:, 1:].T, future, atol=0.051)
    expect(page.get_by_text("this grid is off on average by")).to_be_visible()

    ring = page.locator(".map .chosen").bounding_box()
    page.mouse.click(ring["x"] - 130, ring["y"] - 200)
    expect(page.get_by_text("The nearest gauge is")).to_be_visible()
    clicked = page.get_by_role("heading", level=2).inner_text()
    np.testing.assert_allclose(shown(page, "Historical: intensity"), idfcast.idf(clicked).intensity_mm_h, atol=0.051)

    page.get_by_role("searchbox").fill("43 81.2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Did you mean 43,-81.2?")
    page.goto(f"{site}#point=43,-81.2")
    page.get_by_role("button", name="LONDON CS").click()
    expect(page.get_by_role("heading", level=2)).to_have_text("LONDON CS")
