"""Checks of a fit against its record: goodness of fit, outliers and trends."""
