"""From a gauge's readings to its annual maxima. Times are whole minutes or seconds since 1970, on the gauge's clock."""
