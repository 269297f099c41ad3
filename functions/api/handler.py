"""The api function: every quick answer."""

from idfcast.api import handle as handler

__all__ = ["handler"]
