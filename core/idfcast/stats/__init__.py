"""Statistics on arrays. Samples lie along the last axis, NaN is missing, and leading axes are free."""
