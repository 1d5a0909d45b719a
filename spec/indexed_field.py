"""One field of the indexed-fields section, and the look-ups in its keys and marks."""

from __future__ import annotations

import bisect
from typing import NamedTuple

from key_order import Key


class IndexedField(NamedTuple):
    """The keys and their marks by rank, the ranks by ordinal, and the number of keys up to the end of each kind."""

    keys: list[Key]
    marks: list[tuple[int, ...]]
    ranks: tuple[int, ...]
    kind_ends: list[int]

    def rank_of(self, key: Key) -> int | None:
        rank = bisect.bisect_left(self.keys, key)
        return rank if self.keys[rank : rank + 1] == [key] else None


def is_marked(marks: tuple[int, ...], parts_at_home: range) -> bool:
    """Whether a part with the key of these marks may have a point or an entry under a node with that range."""
    return bisect.bisect_left(marks, 2 * parts_at_home.start) < bisect.bisect_right(marks, 2 * parts_at_home.stop)
