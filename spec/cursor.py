"""Reads numbers, bits and strings from bytes, and calls a file corrupt where they run out."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import Any, Union

Data = Union[bytes, memoryview]


class Corrupt(Exception):
    """The file breaks the format."""


def require(condition: bool, breach: str) -> None:
    if not condition:
        raise Corrupt(breach)


def signed(number: int) -> int:
    """The i64 that equals the number modulo 2^64."""
    return (number + 2**63) % 2**64 - 2**63


class Cursor:
    """Reads consecutive little-endian values, and never beyond its bytes."""

    def __init__(self, data: Data, offset: int = 0) -> None:
        self.data, self.offset = data, offset

    def take(self, length: int) -> bytes:
        return bytes(self.view(length))

    def view(self, length: int) -> Data:
        """As take, but of a mapped file it reads nothing."""
        require(0 <= self.offset <= len(self.data) - length, "a record lies outside its section or the file")
        self.offset += length
        return self.data[self.offset - length : self.offset]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def integer(self, layout: str) -> int:
        return int(self.unpack(layout)[0])

    def records(self, layout: str) -> Iterator[tuple[Any, ...]]:
        """All that remain."""
        while not self.at_end():
            yield self.unpack(layout)

    def at_end(self) -> bool:
        return self.offset >= len(self.data)

    def varint(self) -> int:
        number = shift = 0
        while (byte := self.integer("B")) & 128:
            number, shift = number | (byte & 127) << shift, shift + 7
            require(shift < 64, "a varint is too long")
        return number | byte << shift

    def bits(self, position: int, *widths: int) -> list[int]:
        """Consecutive numbers of those widths, from that bit of the stream that starts here. The cursor stays."""
        require(max(widths) <= 64, "a width is above 64")
        skipped = position % 8
        covering = Cursor(self.data, self.offset + position // 8).take((skipped + sum(widths) + 7) // 8)
        stream, numbers = int.from_bytes(covering, "little") >> skipped, []
        for width in widths:
            numbers.append(stream & (1 << width) - 1)
            stream >>= width
        return numbers

    def text(self, length: int) -> str:
        try:
            return self.take(length).decode("utf-8")
        except UnicodeDecodeError as error:
            raise Corrupt("a string is not UTF-8") from error

    def strings(self) -> list[str]:
        return [self.text(self.integer("I")) for _ in range(self.integer("I"))]
