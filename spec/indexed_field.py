"""The indexed-fields section, and the look-ups in a field's keys and marks."""

from __future__ import annotations

import bisect
import struct
from collections.abc import Iterator
from typing import NamedTuple

from cursor import require
from field_types import FieldTypes
from key_order import Key, key_of
from properties import Properties
from sections import INDEXED_FIELDS, Sections


class IndexedField(NamedTuple):
    """The keys and their marks by rank, the ranks by ordinal, and the number of keys up to the end of each kind."""

    keys: list[Key]
    marks: list[tuple[int, ...]]
    ranks: tuple[int, ...]
    kind_ends: list[int]
    holds_times: bool

    def rank_of(self, key: Key) -> int | None:
        rank = bisect.bisect_left(self.keys, key)
        return rank if self.keys[rank : rank + 1] == [key] else None


def is_marked(marks: tuple[int, ...], parts_at_home: range) -> bool:
    """Whether a part with the key of these marks may have a point or an entry under a node with that range."""
    return bisect.bisect_left(marks, 2 * parts_at_home.start) < bisect.bisect_right(marks, 2 * parts_at_home.stop)


def read_indexed_fields(
    sections: Sections, properties: Properties, field_names: list[str], types: FieldTypes, part_count: int
) -> Iterator[tuple[str, IndexedField]]:
    if INDEXED_FIELDS not in sections.bodies:
        return
    end = len(sections.bodies[INDEXED_FIELDS]) - 8
    count = sections.at(INDEXED_FIELDS, end).integer("Q")
    for offset in range(end - 64 * count, end, 64):
        field, width, marks_at, keys_at, ranks_at, *kind_ends = sections.at(INDEXED_FIELDS, offset).unpack("IIQQQ7I")
        require(field < len(field_names), f"field {field} has no name")
        key_count = kind_ends[-1]
        rank_width, rank_layout = (1, "B") if key_count <= 256 else (2, "H") if key_count <= 65536 else (4, "I")
        require(width == rank_width, f"the ranks of field {field} have the wrong width")
        rows = list(struct.iter_unpack("<qQ", sections.at(INDEXED_FIELDS, keys_at).take(16 * (key_count + 1))))
        keys, marks, holds_times = [], [], types.holds_times(field)
        for (value_at, first), (_, stop) in zip(rows, rows[1:]):
            require(first <= stop <= end // 4, "the index of a key's first mark is impossible")
            keys.append(key_of(None if value_at == -1 else properties.of_key(field, value_at), holds_times))
            marks.append(sections.at(INDEXED_FIELDS, marks_at + 4 * first).unpack(f"{stop - first}I"))
        ranks = sections.at(INDEXED_FIELDS, ranks_at).unpack(f"{part_count}{rank_layout}")
        yield field_names[field], IndexedField(keys, marks, ranks, kind_ends, holds_times)
