"""The one place that states the software's version."""

VERSION = "0.1.0"
