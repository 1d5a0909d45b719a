"""The coordinates, plain or compact."""

from __future__ import annotations

import math
import struct
from fractions import Fraction

from cursor import require, signed
from exact_geometry import Point
from sections import SUMMARY, VERTICES, Sections

COMPACT = 1 << 2
BLOCK_VERTICES, GROUP_BLOCKS = 16, 1024


def wrapped(number: int) -> int:
    """The i32 that equals a number, modulo 2^32."""
    return (number + 2**31) % 2**32 - 2**31


class Vertices:
    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self._decimals, flags = sections.at(SUMMARY, 32).unpack("i8xI")
        require(-1 <= self._decimals <= 9, "the number of decimals is impossible")
        # Version 1 does not describe the bit, so there it is to be ignored.
        self._compact = sections.version > 1 and bool(flags & COMPACT)
        # An f64 is read as its 64 bits, which is what a compact block adds to.
        self._layout = "qq" if self._decimals == -1 else "ii"

    def __getitem__(self, number: int) -> Point:
        x, y = self._from_block(number) if self._compact else self._plain(number)
        return self._coordinate(x), self._coordinate(y)

    def _plain(self, number: int) -> tuple[int, ...]:
        if self._decimals == -1 or self._sections.version == 1:
            return self._sections.at(VERTICES, struct.calcsize(self._layout) * number).unpack(self._layout)
        x, y, size, x_width = self._sections.at(VERTICES).unpack("iiII")
        require(1 <= size <= 8 and x_width <= 32, "the size of a vertex is impossible")
        dy, dx = divmod(self._sections.at(VERTICES, 16 + size * number).integer("Q") % 256**size, 2**x_width)
        return x + dx, y + dy

    def _from_block(self, number: int) -> tuple[int, ...]:
        count = self._sections.at(VERTICES).integer("Q")
        require(0 <= number < count, "a vertex lies outside its section")
        groups = -(-count // (BLOCK_VERTICES * GROUP_BLOCKS))
        block, place = divmod(number, BLOCK_VERTICES)
        group_at = self._sections.at(VERTICES, 8 + 8 * (block // GROUP_BLOCKS)).integer("Q")
        x_width, y_width, half_distance = self._sections.at(VERTICES, 8 + 8 * groups + 4 * block).bits(0, 7, 7, 18)
        cursor = self._sections.at(VERTICES, group_at + 2 * half_distance)
        x, y = cursor.unpack(self._layout)
        dx, dy = cursor.bits(place * (x_width + y_width), x_width, y_width)
        return signed(x + dx), signed(y + dy)

    def _coordinate(self, stored: int) -> Fraction:
        if self._decimals >= 0:
            return Fraction(wrapped(stored) / float(10**self._decimals))
        (coordinate,) = struct.unpack("<d", struct.pack("<q", stored))
        require(math.isfinite(coordinate), "a coordinate is not finite")
        return Fraction(coordinate)
