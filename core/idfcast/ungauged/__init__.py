"""Curves where there is no gauge. To add a method, write a module with a `fit` function and list it here."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idfcast.ungauged.model import Fit

# By name, because they need scipy and scikit-learn, and reading a finished grid must not.
GRID_METHODS = {
    "kriging": "idfcast.ungauged.kriging",
    "svm": "idfcast.ungauged.svm",
}


def grid_method(name: str) -> "Fit":
    fit: Fit = import_module(GRID_METHODS[name]).fit
    return fit
