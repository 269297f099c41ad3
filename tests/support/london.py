"""The worked example of Schardong et al. (2022)."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
MAXIMA = ROOT / "core/idfcast/example/annual_maxima.csv"
CLIMATE = ROOT / "core/idfcast/example/canesm2_annual_maxima.csv"

# Example 3.4: the 100-year intensity in mm/h for 2006-2100, from 5 minutes to 24 hours.
EXAMPLE_3_4 = {
    "rcp26": [321.7, 268.8, 211.8, 131.7, 86.2, 47.8, 17.1, 8.9, 5.6],
    "rcp45": [385.0, 321.2, 253.0, 157.8, 103.3, 57.4, 20.4, 10.7, 6.7],
    "rcp85": [448.3, 376.0, 296.2, 183.4, 120.3, 66.2, 23.7, 12.3, 7.6],
}


def hundred_year(document):
    column = document["historical"]["return_periods_yr"].index(100)
    return np.array([document["scenarios"][name]["intensity_mm_h"] for name in EXAMPLE_3_4])[..., column]


def assert_matches_example(document):
    np.testing.assert_allclose(hundred_year(document), list(EXAMPLE_3_4.values()), rtol=0.015)


def codes(result):
    return [warning.code for warning in result.warnings]
