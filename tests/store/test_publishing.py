"""Each test runs on a folder and on moto's S3."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from werkzeug import Response

from idfcast import StoreError
from idfcast.store.bucket import Bucket
from idfcast.store.manifest import Load, Manifest
from idfcast.store.opening import Store
from idfcast.store.pointer import POINTER_KEY, publish, read_pointer


def adding(build):
    def revise(live):
        return Manifest("climate", "", (*(live.manifest.loads if live else ()), Load(build, "", "")))

    return revise


def builds(objects, name="set"):
    return [load.build for load in Store(objects).live()[name].manifest.loads]


def test_objects_are_stored_listed_and_deleted(objects):
    assert objects.get("a/b") is None
    objects.put("a/b/c", b"1")
    objects.put("ab", b"2")
    assert (objects.get("a/b/c"), list(objects.list("a"))) == (b"1", ["a/b/c"])
    objects.delete(["a/b/c"])
    assert (objects.list("a"), objects.get("ab")) == ({}, b"2")


def test_a_conditional_write_fails_on_a_stale_view(objects):
    assert not objects.replace("key", b"never there", b"0")
    assert objects.replace("key", None, b"1")
    assert not objects.replace("key", None, b"2")
    assert objects.replace("key", b"1", b"3")
    assert not objects.replace("key", b"1", b"4")
    assert objects.get("key") == b"3"


def test_a_writer_that_is_overtaken_builds_on_the_winner(objects):
    publish(objects, "set", 0, adding("first"))
    rivals = ["rival"]

    def overtaken(live):
        if rivals:
            publish(objects, "set", 0, adding(rivals.pop()))
        return adding("slow")(live)

    publish(objects, "set", 0, overtaken)
    assert builds(objects) == ["first", "rival", "slow"]
    assert len(read_pointer(objects).entry("set").history) == 2


def test_simultaneous_writers_lose_nothing(folder_store):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda name: publish(folder_store.objects, "set", 0, adding(name)), "abcdef"))
    assert sorted(builds(folder_store.objects)) == list("abcdef")


def test_a_reader_keeps_its_version_through_a_swap(objects):
    publish(objects, "set", 0, adding("old"))
    held = Store(objects).live()["set"]
    publish(objects, "set", 0, adding("new"))
    assert [load.build for load in held.manifest.loads] == ["old"]


@pytest.mark.parametrize(
    ("content", "message"), [(b"{", "damaged"), (json.dumps({"format": 99}).encode(), "Upgrade idfcast")]
)
def test_an_unreadable_pointer_is_not_an_empty_store(objects, content, message):
    objects.put(POINTER_KEY, content)
    with pytest.raises(StoreError, match=message):
        Store(objects).live()


def test_a_missing_or_forbidden_bucket_is_not_an_empty_store(aws, bucket):
    with pytest.raises(StoreError, match="NoSuchBucket"):
        Bucket("s3://absent/store").get(POINTER_KEY)
    aws.intercept = lambda _: Response("<Error><Code>AccessDenied</Code></Error>", 403)
    with pytest.raises(StoreError, match="AccessDenied"):
        Bucket(f"s3://{bucket}").get(POINTER_KEY)
