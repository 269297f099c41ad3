"""One suite for SQLite and DynamoDB."""

import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from werkzeug import Response

from idfcast import StoreError
from idfcast.store.dynamo import Dynamo
from idfcast.store.sqlite import Sqlite
from idfcast.store.table import ABSENT, Change, Row


@pytest.fixture(params=["sqlite", "dynamodb"])
def table(request, tmp_path):
    if request.param == "sqlite":
        return Sqlite(tmp_path / "accounts.sqlite3")
    aws, lock = request.getfixturevalue("aws"), threading.Lock()

    def one_at_a_time(environ, start_response):  # moto's transactions are not atomic between threads.
        with lock:
            return Response.from_app(aws.application, environ, buffered=True)(environ, start_response)

    aws.intercept = lambda environ: one_at_a_time
    return Dynamo(request.getfixturevalue("table_name"))


def test_rows_are_kept_by_partition_and_prefix(table):
    table.commit(
        [Change("a", key, key.encode()) for key in ("x#2", "x#1", "X#3", "x%", "y#1")] + [Change("b", "x#1", b"\xff")]
    )
    assert table.query("a", "x#") == [Row("x#1", 1, b"x#1"), Row("x#2", 1, b"x#2")]
    assert [row.key for row in table.query("a", "x%")] == ["x%"]
    table.commit([Change("a", "x#1"), Change("a", "never")])
    assert (table.get("a", "x#1"), table.get("b", "x#1").content) == (None, b"\xff")


def test_a_commit_is_all_or_nothing(table):
    assert table.commit([Change("a", "1", b"first", ABSENT)])
    for stale in (Change("a", "1", b"", ABSENT), Change("a", "1", None, 2), Change("a", "0", None, 1, check_only=True)):
        assert not table.commit([Change("a", "2", b"new"), stale])
    assert table.commit([Change("a", "3", b"new"), Change("a", "1", None, 1, check_only=True)])
    assert (table.get("a", "1"), table.get("a", "2")) == (Row("1", 1, b"first"), None)


def test_one_of_several_racing_writers_wins_and_no_count_is_lost(table):
    table.commit([Change("a", "1", b"start")])
    with ThreadPoolExecutor(6) as pool:
        won = list(pool.map(lambda n: table.commit([Change("a", "1", b"%d" % n, 1)]), range(6)))
        counts = list(pool.map(lambda _: table.count("a", "n", int(time.time()) + 60), range(12)))
    assert (sum(won), table.get("a", "1"), sorted(counts)) == (
        1,
        Row("1", 2, b"%d" % won.index(True)),
        list(range(1, 13)),
    )


def test_an_expired_row_is_absent(table):
    table.commit([Change("a", "1", b"old", expires=int(time.time()) - 1)])
    assert (table.get("a", "1"), table.query("a", "1"), table.commit([Change("a", "1", b"", 1)])) == (None, [], False)
    assert table.commit([Change("a", "1", b"new", ABSENT)])


def test_a_query_goes_past_one_page(table):
    for key in range(6):
        table.commit([Change("a", f"k{key}", bytes(250_000))])
    assert len(table.query("a", "k")) == 6


def test_a_newer_file_and_a_missing_table_are_named(tmp_path, aws):
    sqlite3.connect(tmp_path / "new").execute("PRAGMA user_version = 2").connection.close()
    with pytest.raises(StoreError, match="Upgrade"):
        Sqlite(tmp_path / "new").get("a", "b")
    with pytest.raises(StoreError, match="ResourceNotFound"):
        Dynamo("absent").get("a", "b")
