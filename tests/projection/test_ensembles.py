"""Choosing and combining simulations. The ensembles are London's one run, scaled by planted factors."""

import numpy as np
import pytest

import idfcast
from tests.support.london import CLIMATE, MAXIMA, codes

YEARS, HISTORICAL, _, RCP45, _ = np.genfromtxt(CLIMATE, delimiter=",", skip_header=1).T


@pytest.fixture
def project(tmp_path):
    def project(columns, **options):
        path = tmp_path / "synthetic.csv"
        table = np.column_stack([YEARS, *columns.values()])
        np.savetxt(path, table, "%.10g", ",", header=",".join(["year", *columns]), comments="")
        return idfcast.project(MAXIMA, climate=path, **options)

    return project


def runs(factors):
    pairs = [{f"{run} historical": HISTORICAL, f"{run} rcp45": RCP45 * factor} for run, factor in factors.items()]
    return {heading: values for pair in pairs for heading, values in pair.items()}


def test_each_model_has_one_vote_however_many_runs(project):
    columns = runs({"A r1i1p1": 1.3, "A r2i1p1": 1.4, "A r3i1p1": 1.5, "B r1i1p1": 1.0, "C r1i1p1": 1.1})
    unit = idfcast.project(MAXIMA, climate=CLIMATE).scenarios["rcp45"].depth_mm
    table = project(columns).scenarios["rcp45"]
    spread = [table.min_mm, table.q25_mm, table.depth_mm, table.q75_mm, table.max_mm]
    np.testing.assert_allclose(spread, np.multiply.outer([1.0, 1.05, 1.1, 1.25, 1.4], unit), rtol=1e-6)
    assert [(member.model, len(member.runs)) for member in table.members] == [("A", 3), ("B", 1), ("C", 1)]
    for models, factor in (("a", 1.4), (["B", "C"], 1.05)):
        np.testing.assert_allclose(project(columns, models=models).scenarios["rcp45"].depth_mm, factor * unit, 1e-6)


@pytest.mark.parametrize("broken", [np.where(YEARS > 2070, np.nan, RCP45), RCP45 * 0 + 40])
def test_a_short_or_constant_run_is_left_out_by_name(project, broken):
    projection = project(runs({"A": 1}) | {"B historical": HISTORICAL, "B rcp45": broken})
    assert [member.model for member in projection.scenarios["rcp45"].members] == ["A"]
    assert "B rcp45" in projection.warnings[codes(projection).index("simulations-left-out")].message


def test_a_run_never_borrows_another_runs_baseline(project):
    with pytest.raises(idfcast.InputError, match="baseline 1950-2005 reaches outside"):
        project({"A r1i1p1 historical": HISTORICAL, "A r2i1p1 rcp45": RCP45})


def test_the_default_baseline_is_the_historical_run(project):
    whole = np.fmax(HISTORICAL, RCP45)
    assert str(project({"rcp45": whole}).baseline) == "1950-2005"
    assert str(project({"SSP2-4.5": whole}).baseline) == "1950-2014"


def test_periods_and_changes_that_deserve_a_warning(project):
    assert "short-period" in codes(project(runs({"A": 1}), period="2071-2100"))
    assert "short-period" not in codes(project(runs({"A": 1})))
    assert "extreme-change" in codes(project(runs({"A": 5})).scenarios["rcp45"])


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"period": "2072-2100"}, "period-too-short"),
        ({"baseline": "1990-2005"}, "period-too-short"),
        ({"period": "2081-2130"}, "period-outside-data"),
        ({"period": "1950-2000"}, "period-not-future"),
        ({"period": "2100-2051"}, "bad-option"),
        ({"models": "nope"}, "unknown-model"),
    ],
)
def test_bad_choices_are_refused_by_name(options, code):
    with pytest.raises(idfcast.InputError) as refusal:
        idfcast.project("6144478", **options)
    assert refusal.value.code == code
