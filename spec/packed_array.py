"""The packed arrays of version 2."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

from cursor import Cursor, require, signed


class PackedArray(Sequence[int]):
    """Decodes a value only when asked, because a few bytes can stand for any count of them."""

    def __init__(self, cursor: Cursor) -> None:
        """Leaves the cursor at what follows the array."""
        self._count, self._step, length, self._in_blocks = Cursor(cursor.data, cursor.offset).unpack("QqQQ")
        require(self._count < 2**63 and self._in_blocks <= 1, "a packed array's header is impossible")
        blocks = (self._count + 63) // 64 if self._in_blocks else 1
        require(length % 8 == 0 and length >= 32 + 16 * blocks, "a packed array's length is impossible")
        self._data = cursor.view(length)

    def __len__(self) -> int:
        return int(self._count)

    def __iter__(self) -> Iterator[int]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> int:
        """An index outside the array raises Corrupt, because indexes come from the file."""

    @overload
    def __getitem__(self, index: slice) -> list[int]:
        """A copy of those values."""

    def __getitem__(self, index: int | slice) -> int | list[int]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        require(0 <= index < self._count, "an index lies outside its packed array")
        block, place = divmod(index, 64) if self._in_blocks else (0, index)
        base, layout = Cursor(self._data, 32 + 16 * block).unpack("qQ")
        width = layout & 255
        (number,) = Cursor(self._data, layout >> 8).bits(place * width, width)
        return signed(base + index * self._step + number)


def packed_arrays(cursor: Cursor, count: int) -> list[PackedArray]:
    return [PackedArray(cursor) for _ in range(count)]
