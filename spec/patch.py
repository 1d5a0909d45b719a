"""A patch and its base, read as one index."""

from __future__ import annotations

import heapq
import itertools
import math
import mmap
import struct
from collections.abc import Callable, Iterator
from pathlib import Path

from cursor import Cursor, Data, require
from gptree_reader import Reader, Value
from packed_array import PackedArray
from sections import PATCH, read_sections


class WrongBase(Exception):
    """The file at the base's path is not the one that the patch was made on."""


class Footprint:
    """A hashed bit for each square of a grid in which the patch may have a part."""

    def __init__(self, cursor: Cursor) -> None:
        self._scale, self._exponent = cursor.unpack("dQ")
        require(0 <= self._scale < math.inf and 6 <= self._exponent <= 28, "the footprint is out of range")
        self._bits = cursor.take(2**self._exponent // 8)

    def may_hold(self, x: float, y: float) -> bool:
        column, row = (int(min(max(coordinate * self._scale, -(2**31)), 2**31 - 1)) for coordinate in (x, y))
        bit = (column * 2**32 + row) * 0x9E3779B97F4A7C15 % 2**64 >> 64 - self._exponent
        return bool(self._bits[bit // 8] >> bit % 8 & 1)


class PatchedReader(Reader):
    """The patch's own features are those of any index. No answer depends on the gone parts or the dead nodes."""

    def __init__(self, data: Data, read_base: Callable[[str, int], Data], verify: bool = False) -> None:
        super().__init__(data, verify)
        self._own = Reader(data)
        cursor = read_sections(data).at(PATCH)
        length, checksum, path_length = cursor.unpack("QII32x")
        base_data = read_base(cursor.text(path_length), checksum)
        cursor.take(-path_length % 8)
        if (len(base_data), base_data[28:32]) != (length, struct.pack("<I", checksum)):
            raise WrongBase()
        require(PATCH not in read_sections(base_data).bodies, "the base is a patch")
        self._base = Reader(base_data, verify)
        self._footprint = Footprint(cursor)
        self._gone = set(PackedArray(cursor))
        self.count += self._base.count - len(self._gone)

    def _holder(self, feature_id: int) -> Reader:
        """An id that neither file has raises KeyError when it is used."""
        return self._own if feature_id in self._gone or self._own.has_id(feature_id) else self._base

    def _union(self, ask: Callable[[Reader], list[int]]) -> list[int]:
        return sorted(set(ask(self._base)) - self._gone | set(ask(self._own)))

    def has_id(self, feature_id: int) -> bool:
        return self._holder(feature_id).has_id(feature_id)

    def geometry(self, feature_id: int) -> str | None:
        return self._holder(feature_id).geometry(feature_id)

    def properties(self, feature_id: int) -> dict[str, Value]:
        return self._holder(feature_id).properties(feature_id)

    def property_as_written(self, feature_id: int, name: str) -> Value:
        holder = self._holder(feature_id)
        return holder.property_as_written(feature_id, name) if name in holder.field_names else None

    def key(self, feature_id: int) -> str:
        return self._holder(feature_id).key(feature_id)

    def id_of(self, key: str) -> int | None:
        own, in_base = self._own.id_of(key), self._base.id_of(key)
        return own if own is not None or in_base in self._gone else in_base

    def box(self, west: float, south: float, east: float, north: float) -> list[int]:
        if (west, south) == (east, north) and not self._footprint.may_hold(west, south):
            return sorted(set(self._base.box(west, south, east, north)) - self._gone)
        return self._union(lambda file: file.box(west, south, east, north))

    def box_where(self, west: float, south: float, east: float, north: float, *, field: str, text: str) -> list[int]:
        return self._union(lambda file: file.box_where(west, south, east, north, field=field, text=text))

    def by_distance(self, x: float, y: float) -> Iterator[tuple[int, float]]:
        left = itertools.filterfalse(lambda found: found[0] in self._gone, self._base.by_distance(x, y))
        yield from heapq.merge(left, self._own.by_distance(x, y), key=lambda found: found[::-1])


def find_base(folder: Path, stated: str, checksum: int) -> Path:
    kept = folder / f"{Path(stated).name}.base-{checksum:08x}"
    return kept if kept.exists() else folder / stated


def mapped(path: Path) -> Data:
    with path.open("rb") as file:
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)) if path.stat().st_size else b""


def open_index(path: Path, verify: bool = False) -> Reader:
    """Opens any file: an index, or a patch with its base."""
    data = mapped(path)
    if PATCH in read_sections(data).bodies:
        return PatchedReader(data, lambda stated, checksum: mapped(find_base(path.parent, stated, checksum)), verify)
    return Reader(data, verify)
