import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from idfcast.stats.kernel import fit_density, sheather_jones

# bw.SJ of R 4.2.2, with its defaults, on each cell of appendix D: 1 to 24 hours by 2 to 100 years.
R_BANDWIDTHS = [
    [2.236, 3.803, 4.505, 5.588, 6.442, 7.23],
    [1.307, 3.185, 4.035, 5.053, 5.778, 6.478],
    [0.4239, 1.218, 1.546, 1.955, 2.249, 2.525],
    [0.2824, 0.6021, 0.7227, 0.8489, 0.9534, 1.065],
    [0.18, 0.3152, 0.3846, 0.4547, 0.5023, 0.5485],
]


@pytest.fixture(scope="module")
def paper(shared):
    return (shared.parent / "papers/solaiman-2011-probability-based-idf.txt").read_text()


def tables(text):
    rows = re.findall(r"^(?:60|120|360|720|1440)\t((?:\d+\.\d+\t?){6})", text, re.M)
    return np.array([row.split() for row in rows], float).reshape(-1, 5, 6)


@pytest.fixture(scope="module")
def appendix_d(paper):
    """The historical table, and the members along the last axis."""
    historical, *members = tables(paper.rpartition("# APPENDIX D")[2])
    assert len(members) == 27
    return historical, np.stack(members, axis=-1)


def test_bandwidth_matches_r_on_solaimans_appendix_d(appendix_d):
    np.testing.assert_allclose(sheather_jones(appendix_d[1]), R_BANDWIDTHS, rtol=0.005)


def test_the_resultant_is_within_3_percent_of_solaimans_table_9(paper, appendix_d):
    historical, members = appendix_d
    rise_percent = tables(paper.rpartition("Table 9: Difference")[2].partition("#")[0])[0]
    np.testing.assert_allclose(fit_density(members).resultant(), historical * (1 + rise_percent / 100), rtol=0.03)


@given(st.integers(0, 10_000), st.integers(3, 60), st.floats(0.05, 0.999))
def test_the_density_matches_scipys(seed, count, confidence):
    synthetic = np.random.default_rng(seed).lognormal(4, 0.3, count)
    ours = fit_density(synthetic)
    theirs = stats.gaussian_kde(synthetic, float(ours.bandwidth / synthetic.std(ddof=1)))
    depth = ours.quantile(confidence)
    assert theirs.integrate_box_1d(-np.inf, depth) == pytest.approx(confidence, abs=1e-5)
    assert ours.cdf(depth) == pytest.approx(confidence, abs=1e-5)
    weights = stats.norm.pdf(synthetic, synthetic.mean(), ours.bandwidth)
    if weights.sum() > 1e-200:
        assert ours.resultant() == pytest.approx(np.average(synthetic, weights=weights))


@pytest.mark.parametrize("members", [[5.0] * 4, [5.0] * 9 + [6.0]])
def test_members_that_are_alike_still_have_a_density(members):
    density = fit_density(np.array(members))
    assert density.bandwidth > 0
    assert [density.resultant(), density.quantile(0.5)] == pytest.approx([5, 5], abs=0.05)
