"""Who is asking."""

from dataclasses import dataclass

from idfcast.accounts.backend import Backend


@dataclass(frozen=True)
class Caller:
    """`email` is one that the user has proved theirs. A key acts for its owner, and has none."""

    backend: Backend
    user: str
    email: str | None = None
    by_key: bool = False


LOCAL_USER = "local"
