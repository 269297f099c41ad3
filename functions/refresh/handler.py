"""The refresh function: one step of the state machine."""

from idfcast.refresh.events import handle as handler

__all__ = ["handler"]
