"""The versions that a result's provenance gives for its data, as a later request names them."""

import re
from collections.abc import Iterable

from idfcast.errors import NotFoundError, OptionError
from idfcast.language import say
from idfcast.values.caveat import quoted
from idfcast.values.options import Names, words_in

MAX_VERSIONS = 20
PUBLISHED = re.compile(r"[0-9a-f]{12}")
BUILT_IN = re.compile(r"(atlas|warming)-[0-9a-f]{12}")
# A file's checksum, a saved station's revision in either language, and a simulation's stated factor.
_OWN = re.compile(r"sha256:[0-9a-f]{16}|r[eé]vision \d+|x[\d.]+")


def versions_in(given: Names, _: str = "") -> tuple[str, ...]:
    """Sorted, each once."""
    versions = sorted({word.lower() for word in words_in(given)})
    if len(versions) > MAX_VERSIONS:
        raise OptionError(say("{--data-versions} takes at most {most} versions.", most=MAX_VERSIONS))
    for version in versions:
        if not any(form.fullmatch(version) for form in (PUBLISHED, BUILT_IN, _OWN)):
            raise OptionError(
                say(
                    "{version} is not a data version. Copy each from an earlier result, with commas between, as in "
                    "3f9a61c07b2e,warming-5d20c8e1a947.",
                    version=quoted(version),
                )
            )
    return tuple(versions)


def for_one_of_many(named: tuple[str, ...], own_version: str | None) -> tuple[str, ...]:
    """Those of a batch's versions that concern one row. The other rows' own data do not."""
    is_named = own_version is None or _in_english(own_version) in map(_in_english, named)
    return tuple(one for one in named if not _OWN.fullmatch(one)) if is_named else named


def check_own_data(named: Iterable[str], used: Iterable[str]) -> None:
    """The caller's own data are not stored by version, so all that can be done is to refuse any others."""
    held = set(map(_in_english, used))
    for version in named:
        if _OWN.fullmatch(version) and _in_english(version) not in held:
            raise NotFoundError(
                say(
                    "None of your own data here has the version {version}, so they are not those of the earlier "
                    "result. Give the same data, or drop that version from {--data-versions}.",
                    version=version,
                ),
                code="version-gone",
            )


def _in_english(version: str) -> str:
    return version.replace("é", "e")
