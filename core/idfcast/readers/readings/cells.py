"""A block of lines cut into cells, and a column's cells grouped by shape."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from idfcast.values.arrays import Bools, Ints

Bytes = NDArray[np.uint8]

SPACES = " "
WIDEST = 64  # Of a date or a number. A longer cell is cut, and marked so that it cannot pass for one.
_NEWLINE, _QUOTE, _ZERO = b'\n"0'
_SCATTER = np.random.default_rng(0).integers(1, 2**63, WIDEST // 8, np.uint64) | np.uint64(1)


class Block:
    def __init__(self, content: bytes, separator: str) -> None:
        self._content = content
        self._bytes = np.frombuffer(content + bytes(WIDEST), np.uint8)
        text = self._bytes[: len(content)]
        newline = text == _NEWLINE
        if separator == SPACES:
            edges = np.flatnonzero(np.diff(text > 32, prepend=False))
            self._starts, self._stops = np.append(edges[::2], 0), np.append(edges[1::2], 0)
            self._ends = np.flatnonzero(newline)
            after = np.searchsorted(edges[::2], self._ends)
        else:
            stops = np.flatnonzero(newline | (text == ord(separator)))
            if b'"' in content:
                stops = _outside_quotes(text, newline, stops)
            self._starts, self._stops = np.append(0, stops[:-1] + 1), stops
            after = np.flatnonzero(newline[stops]) + 1
            self._ends = stops[after - 1]
        self._firsts = np.append(0, after[:-1])
        self.widths: Ints = after - self._firsts

    def line(self, row: int) -> str:
        return as_text(self._content[self._ends[row - 1] + 1 if row else 0 : self._ends[row]])

    def remarks(self) -> Bools:
        """Empty lines and comments."""
        first = self._bytes[np.append(0, self._ends[:-1] + 1)]
        return np.asarray((first == _NEWLINE) | (first == ord("#")) | (self.widths == 0))

    def column(self, at: int) -> Bytes:
        """`[row, byte]`, padded with zeros. A row that is too short gives an empty cell."""
        index = np.minimum(self._firsts + at, self._starts.size - 1)
        starts = self._starts[index]
        lengths = np.where(at < self.widths, self._stops[index] - starts, 0)
        width = min(-(-max(int(lengths.max()), 1) // 8) * 8, WIDEST)
        cells = sliding_window_view(self._bytes, width)[starts]
        if (lengths != width).any():
            cells *= np.arange(width, dtype=np.uint8) < lengths.clip(max=width).astype(np.uint8)[:, None]
        cells[lengths > width, -1] = ord("~")
        return np.asarray(cells)


def shapes(cells: Bytes) -> Iterator[tuple[str, Ints | slice]]:
    """Each shape, with 0 for every digit and one letter for each byte, and the rows that have it."""
    values = cells - np.uint8(_ZERO)
    yield from distinct(cells - values * (values < 10))


def distinct(cells: Bytes) -> Iterator[tuple[str, Ints | slice]]:
    words = np.ascontiguousarray(cells).view(np.uint64)
    if (words == words[0]).all():
        yield _letters(cells[0]), slice(None)
        return
    keys = (
        words[:, 0]
        if words.shape[1] == 1
        else ((words ^ (words >> np.uint64(29))) * _SCATTER[: words.shape[1]]).sum(axis=1)
    )
    # Nearly all rows are alike in most files, and need no sorting.
    usual = keys == keys[len(keys) // 2]
    others = np.flatnonzero(~usual)
    order = others[np.argsort(keys[others], kind="stable")]
    for rows in (np.flatnonzero(usual), *np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)):
        if rows.size:
            yield _letters(cells[rows[0]]), rows


def digits(cells: Bytes, span: tuple[int, int]) -> Ints:
    """The whole number in these bytes of each cell, or 0 if the span is empty."""
    number = np.zeros(len(cells), np.int64)
    for at in range(*span):
        number *= 10
        number += cells[:, at] - np.uint8(_ZERO)
    return number


def as_text(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def decoded(letters: str) -> str:
    """The text of a cell that has a letter for each byte, as `distinct` and `shapes` give it."""
    return as_text(letters.encode("latin-1"))


def numbered_lines(blocks: Iterable[bytes]) -> Iterator[tuple[int, str]]:
    return enumerate((line for block in blocks for line in as_text(block).split("\n")[:-1]), 1)


def as_cells(texts: list[str]) -> Bytes:
    return np.array([text.encode()[:WIDEST] for text in texts], f"S{WIDEST}").view(np.uint8).reshape(-1, WIDEST)


def tidy(shape: str) -> str:
    """With quotes and odd spaces as plain spaces, byte for byte."""
    for odd in ("\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x8b", "\xe2\x80\x8e", "\t", '"', "'"):
        shape = shape.replace(odd, " " * len(odd))
    return shape.replace("\xe2\x88\x92", "  -").replace("\xa0", " ")


def _letters(cell: Bytes) -> str:
    return cell.tobytes().rstrip(b"\0").decode("latin-1")


def _outside_quotes(text: Bytes, newline: Bools, stops: Ints) -> Ints:
    """Quotes are counted afresh on each line, so that a stray one cannot swallow the rows after it."""
    before = np.searchsorted(np.flatnonzero(text == _QUOTE), stops)
    ends_line = newline[stops]
    at_line_start = np.append(0, np.maximum.accumulate(np.where(ends_line, before, 0))[:-1])
    return np.asarray(stops[ends_line | ((before - at_line_start) % 2 == 0)])
