"""The indexed-fields section, and the look-ups in a field's categories and marks."""

from __future__ import annotations

import bisect
import struct
from collections.abc import Iterator
from typing import NamedTuple

from cursor import require
from field_types import FieldTypes
from categories import Category, category_of
from properties import Properties
from sections import INDEXED_FIELDS, Sections


class IndexedField(NamedTuple):
    """The categories and their marks by rank, the ranks by ordinal, and the rank at which each kind ends."""

    categories: list[Category]
    marks: list[tuple[int, ...]]
    ranks: tuple[int, ...]
    kind_ends: list[int]
    holds_times: bool

    def rank_of(self, category: Category) -> int | None:
        rank = bisect.bisect_left(self.categories, category)
        return rank if self.categories[rank : rank + 1] == [category] else None


def is_marked(marks: tuple[int, ...], parts_at_home: range) -> bool:
    """Whether a part of these marks' category may have a point or an entry under a node with that range."""
    return bisect.bisect_left(marks, 2 * parts_at_home.start) < bisect.bisect_right(marks, 2 * parts_at_home.stop)


def read_indexed_fields(
    sections: Sections, properties: Properties, field_names: list[str], types: FieldTypes, part_count: int
) -> Iterator[tuple[str, IndexedField]]:
    if INDEXED_FIELDS not in sections.bodies:
        return
    end = len(sections.bodies[INDEXED_FIELDS]) - 8
    count = sections.at(INDEXED_FIELDS, end).integer("Q")
    for offset in range(end - 64 * count, end, 64):
        field, width, marks_at, categories_at, ranks_at, *kind_ends = sections.at(INDEXED_FIELDS, offset).unpack(
            "IIQQQ7I"
        )
        require(field < len(field_names), f"field {field} has no name")
        category_count = kind_ends[-1]
        rank_width, rank_layout = (
            (1, "B") if category_count <= 256 else (2, "H") if category_count <= 65536 else (4, "I")
        )
        require(width == rank_width, f"the ranks of field {field} have the wrong width")
        rows = list(
            struct.iter_unpack("<qQ", sections.at(INDEXED_FIELDS, categories_at).take(16 * (category_count + 1)))
        )
        categories, marks, holds_times = [], [], types.holds_times(field)
        for (value_at, first), (_, stop) in zip(rows, rows[1:]):
            require(first <= stop <= end // 4, "the index of a category's first mark is impossible")
            categories.append(
                category_of(None if value_at == -1 else properties.of_category(field, value_at), holds_times)
            )
            marks.append(sections.at(INDEXED_FIELDS, marks_at + 4 * first).unpack(f"{stop - first}I"))
        ranks = sections.at(INDEXED_FIELDS, ranks_at).unpack(f"{part_count}{rank_layout}")
        yield field_names[field], IndexedField(categories, marks, ranks, kind_ends, holds_times)
