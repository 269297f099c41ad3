"""The few operations that accounts need from SQLite or DynamoDB."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

ABSENT = 0


@dataclass(frozen=True)
class Row:
    key: str
    revision: int
    content: bytes


@dataclass(frozen=True)
class Change:
    """Write `content`, or delete the row if it is None, provided that the row is at `revision`.

    A new row's is ABSENT. None asks for no check, and suits only a row that is replaced without being read.
    With `check_only`, the row is left as it is. `expires` is in seconds since 1970.
    """

    partition: str
    key: str
    content: bytes | None = None
    revision: int | None = None
    expires: int | None = None
    check_only: bool = False


class Table(Protocol):
    """Reads see every finished write. An expired row is not read. Failures are StoreError."""

    def get(self, partition: str, key: str) -> Row | None: ...

    def query(self, partition: str, prefix: str) -> list[Row]:
        """In order of key."""

    def commit(self, changes: Sequence[Change]) -> bool:
        """All of up to 100 changes, or none if any row is at another revision. A write adds 1 to the revision."""

    def count(self, partition: str, key: str, expires: int) -> int:
        """Add 1 to a counter, and give its new value."""
