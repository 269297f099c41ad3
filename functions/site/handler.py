"""The site function: the built frontend."""

from idfcast.site import handle as handler

__all__ = ["handler"]
