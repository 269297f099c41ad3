"""From a by-law's curve to a package, in the browser."""

import io
import json
import zipfile
from urllib.parse import quote

import numpy as np
from playwright.sync_api import expect

from idfcast.writers.model_files import zipped
from tests.support import bylaw
from tests.support.screen import assert_rounded

GUELPH = "v=2&point=43.55,-80.25&year=2026"


def test_a_pasted_curve_is_assessed_and_then_designed_with(new_screen):
    (screen := new_screen()).open(f"{GUELPH}&tab=bylaw")
    screen.paste("Given curve", bylaw.TEXT)
    found = screen.api(f"point/assessment?lat=43.55&lon=-80.25&year=2026&curve={quote(bylaw.TEXT)}").json()
    true_yr = [np.array(one["return_period_yr"])[:, -1] for one in (found["historical"], *found["scenarios"].values())]
    assert_rounded(screen.numbers("The given 100 yr depth")[:, 1:], np.transpose(true_yr), 0)
    screen.assert_sound()
    screen.page.get_by_label("Design with this curve").check()
    screen.press("Historical")
    assert_rounded(screen.numbers("Historical, Given curve"), bylaw.intensity_mm_h(found["durations_min"]))
    screen.press("Storm")
    screen.sees(f"{3 * bylaw.intensity_mm_h([180])[0, -1]:.1f} mm")
    with zipfile.ZipFile(io.BytesIO(screen.download("Design package")[1])) as package:
        assert json.loads(package.read("results.json"))["historical"]["depth_mm"] == found["given_mm"]
    screen.enter("Search", "43.6,-80.2")
    screen.sees("The by-law’s curve was left at the last place")


def test_one_button_gives_the_storms_on_screen_and_the_site_verifies_them(new_screen):
    (screen := new_screen()).open(f"{GUELPH}&tab=package&lang=fr")
    screen.enter("Projet", "Érables")
    name, content = screen.download("Dossier de conception")
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        files = {one: package.read(one) for one in package.namelist()}
    results = json.loads(files["results.json"])
    assert (name.endswith(".zip"), results["project"]) == (True, "Érables")
    assert_rounded(screen.numbers("Les averses du dossier")[:, 0], [one["total_mm"] for one in results["storms"]])
    screen.assert_sound()
    screen.page.get_by_text("Vérifier un dossier").click()
    del files["workbook.xlsx"]
    for buffer, verdict in ((content, "Vérifié"), (zipped(files), "workbook.xlsx est absent")):
        screen.control("Un dossier (zip)").set_input_files(
            {"name": "a.zip", "mimeType": "application/zip", "buffer": buffer}
        )
        expect(screen.page.get_by_text(verdict)).to_be_visible()
