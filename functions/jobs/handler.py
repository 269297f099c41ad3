"""The jobs function: batches, large records and exports, from the queue."""

from idfcast.accounts.events import handle as handler

__all__ = ["handler"]
